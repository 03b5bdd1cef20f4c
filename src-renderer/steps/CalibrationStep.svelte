<script lang="ts">
  import { untrack } from 'svelte';
  import HeadsTopic from '../calibration/HeadsTopic.svelte';
  import SensitivityTopic from '../calibration/SensitivityTopic.svelte';
  import { calibration, TOPICS } from '../state/calibration.svelte';
  import { display } from '../state/display.svelte';
  import Topics from '../ui/Topics.svelte';

  // A topic brings its own layer, and takes it away again.
  $effect(() => {
    display.choose(calibration.topic === 'heads' ? 'calibrated' : 'controls');
    return () => untrack(() => display.leaveAnalysis());
  });
</script>

<Topics options={TOPICS} bind:value={calibration.topic} />
{#if calibration.topic === 'heads'}<HeadsTopic />{:else}<SensitivityTopic />{/if}
