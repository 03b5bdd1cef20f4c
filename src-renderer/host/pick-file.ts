/** Asks for files through the system's dialog. The page gets their contents and nothing more. */
export function pickFiles(accept: string, multiple: boolean = false): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = (): void => resolve([...(input.files ?? [])]);
    input.click();
  });
}
