type ThemeName = 'light' | 'dark';

const STORAGE_KEY = 'seepline-theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

/** Follows the system until the user chooses. */
class Theme {
  name = $state<ThemeName>('light');
  private tokens = new Map<string, string>();

  constructor() {
    this.apply();
    systemIsDark.addEventListener('change', () => this.apply());
  }

  toggle(): void {
    localStorage.setItem(STORAGE_KEY, this.name === 'dark' ? 'light' : 'dark');
    this.apply();
  }

  /** A design token's value, for what CSS cannot style. An effect that reads one follows the theme. */
  token(name: string): string {
    const key = `${this.name} ${name}`;
    const value =
      this.tokens.get(key) ??
      getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
    this.tokens.set(key, value);
    return value;
  }

  private apply(): void {
    const chosen = localStorage.getItem(STORAGE_KEY) as ThemeName | null;
    const name = chosen ?? (systemIsDark.matches ? 'dark' : 'light');
    document.documentElement.dataset.theme = name;
    this.name = name;
  }
}

export const theme = new Theme();
