<script lang="ts">
  import { untrack } from 'svelte';
  import ChecksTopic from '../geostatistics/ChecksTopic.svelte';
  import DrillingTopic from '../geostatistics/DrillingTopic.svelte';
  import FitTopic from '../geostatistics/FitTopic.svelte';
  import ModelTopic from '../geostatistics/ModelTopic.svelte';
  import { display, type LayerId } from '../state/display.svelte';
  import { survey, TOPICS, type Topic } from '../state/survey.svelte';
  import Topics from '../ui/Topics.svelte';

  const FORMS = { model: ModelTopic, fit: FitTopic, checks: ChecksTopic, drilling: DrillingTopic };
  const LAYER_OF: Partial<Record<Topic, LayerId>> = { checks: 'residuals', drilling: 'drilling' };

  const Form = $derived(FORMS[survey.topic]);

  // A topic brings its own layer, and takes it away again.
  $effect(() => {
    const layer = LAYER_OF[survey.topic];
    if (!layer) return;
    display.choose(layer);
    return () => untrack(() => display.leaveAnalysis());
  });
</script>

<Topics options={TOPICS} bind:value={survey.topic} />
<Form />
