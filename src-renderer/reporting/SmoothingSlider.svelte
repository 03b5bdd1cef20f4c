<script lang="ts">
  import { reporting } from './reporting.svelte';
</script>

<label class="row hint">
  Smoothing of the density
  <input
    type="range"
    min="-2"
    max="2"
    step="0.1"
    bind:value={
      () => Math.log2(reporting.smoothing), (octaves) => (reporting.smoothing = 2 ** octaves)
    }
  />
  <span>× {reporting.smoothing.toFixed(2)}</span>
</label>

<style>
  input {
    flex: 1;
  }

  span {
    font-variant-numeric: tabular-nums;
  }
</style>
