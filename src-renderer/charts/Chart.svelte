<script lang="ts">
  import type { Chart as ChartJs, ChartConfiguration } from 'chart.js';
  import type { ChartSpec } from '../../src-core/present/charts/chart';
  import { chartConfig, type ScreenOptions } from './chart-config';
  import { createChart } from './create-chart';

  type Props = ScreenOptions & { spec: ChartSpec; label: string; height?: number };

  let { spec, label, height = 200, ...options }: Props = $props();
  let canvas = $state<HTMLCanvasElement>();
  let chart: ChartJs | undefined;

  // Each chart is drawn in a task of its own, so that several never hold up the window together.
  $effect(() => {
    const [target, next] = [canvas, chartConfig(spec, options)];
    const timer = setTimeout(() => target && draw(target, next));
    return () => clearTimeout(timer);
  });

  function draw(target: HTMLCanvasElement, next: ChartConfiguration): void {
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
