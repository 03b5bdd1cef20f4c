<script lang="ts">
  import Crosshair from '@lucide/svelte/icons/crosshair';
  import type { Tool } from '../map/tools';
  import { ui } from '../state/ui.svelte';

  let { tool, label }: { tool: Tool; label: string } = $props();
</script>

<button type="button" aria-pressed={ui.tool === tool} onclick={() => ui.toggleTool(tool)}>
  <Crosshair size={14} />{label}
</button>
