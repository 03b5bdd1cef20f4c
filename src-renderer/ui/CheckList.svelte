<script lang="ts">
  import Tick from '@lucide/svelte/icons/check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Check } from '../../src-core/base/check';

  let { checks }: { checks: readonly Check[] } = $props();
</script>

<ul>
  {#each checks as { passed, text } (text)}
    <li class:passed>
      {#if passed}<Tick size={15} />{:else}<TriangleAlert size={15} />{/if}<span>{text}</span>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    gap: var(--space-1);
  }

  li {
    display: flex;
    gap: var(--space-2);
    overflow-wrap: anywhere;
  }

  li :global(svg) {
    margin-top: 2px;
    color: var(--warning);
  }

  .passed :global(svg) {
    color: var(--good);
  }
</style>
