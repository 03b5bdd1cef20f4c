<script lang="ts">
  import { untrack } from 'svelte';
  import ChecksTopic from '../geostatistics/ChecksTopic.svelte';
  import DrillingTopic from '../geostatistics/DrillingTopic.svelte';
  import FitTopic from '../geostatistics/FitTopic.svelte';
  import ModelTopic from '../geostatistics/ModelTopic.svelte';
  import { display, type LayerId } from '../state/display.svelte';
  import { surveyLayer } from '../state/survey-layers';
  import { survey, TOPICS, type Topic } from '../state/survey.svelte';
  import Switch from '../ui/Switch.svelte';

  const FORMS = { model: ModelTopic, fit: FitTopic, checks: ChecksTopic, drilling: DrillingTopic };
  const LAYER_OF: Partial<Record<Topic, LayerId>> = { checks: 'residuals', drilling: 'drilling' };

  const Form = $derived(FORMS[survey.topic]);

  // A topic brings its own layer, and takes it away again.
  $effect(() => {
    const layer = LAYER_OF[survey.topic];
    if (!layer) return;
    display.choose(layer);
    return () => untrack(() => surveyLayer(display.layer) && display.reset());
  });
</script>

<div class="topics"><Switch label="Topic" options={TOPICS} bind:value={survey.topic} /></div>
<Form />

<style>
  .topics {
    position: sticky;
    top: -2px;
    z-index: 1;
    padding: 2px 0 var(--space-2);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
</style>
