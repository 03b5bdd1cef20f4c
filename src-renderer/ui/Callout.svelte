<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  interface Props {
    tone: 'info' | 'good' | 'warning' | 'danger';
    children: Snippet;
    actions?: Snippet;
  }

  let { tone, children, actions }: Props = $props();
  const Icon = $derived(
    { info: Info, good: CircleCheck, warning: TriangleAlert, danger: TriangleAlert }[tone],
  );
</script>

<div class="callout {tone}" role={tone === 'danger' ? 'alert' : 'status'}>
  <span class="icon"><Icon size={16} /></span>
  <div class="text">{@render children()}</div>
  {@render actions?.()}
</div>

<style>
  .callout {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--soft);
  }

  .icon {
    display: flex;
    color: var(--strong);
  }

  .text {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .info {
    --soft: var(--accent-soft);
    --strong: var(--accent);
  }

  .good {
    --soft: var(--good-soft);
    --strong: var(--good);
  }

  .warning {
    --soft: var(--warning-soft);
    --strong: var(--warning);
  }

  .danger {
    --soft: var(--danger-soft);
    --strong: var(--danger);
  }
</style>
