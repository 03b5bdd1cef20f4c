<script lang="ts">
  import type { Chart } from 'chart.js';
  import type { ChartSpec } from './chart-specs';
  import { createChart } from './create-chart';

  let { spec, label, height = 200 }: { spec: ChartSpec; label: string; height?: number } = $props();
  let canvas = $state<HTMLCanvasElement>();
  let chart: Chart | undefined;

  // Each chart is drawn in a task of its own, so that several never hold up the window together.
  $effect(() => {
    const [target, next] = [canvas, spec];
    const timer = setTimeout(() => target && draw(target, next));
    return () => clearTimeout(timer);
  });

  function draw(target: HTMLCanvasElement, next: ChartSpec): void {
    if (chart) Object.assign(chart, { data: next.data, options: next.options }).update();
    else chart = createChart(target, next);
  }

  $effect(() => () => chart?.destroy());
</script>

<div role="img" aria-label={label} style:height="{height}px">
  <canvas bind:this={canvas}></canvas>
</div>

<style>
  div {
    position: relative;
  }
</style>
