<!-- A modal dialog, open for as long as it is mounted. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    dismiss: () => void;
    children: Snippet;
    actions: Snippet;
  }

  let { title, dismiss, children, actions }: Props = $props();
  const id = $props.id();

  function showModal(dialog: HTMLDialogElement): () => void {
    dialog.showModal();
    dialog.querySelector<HTMLElement>('.primary:enabled')?.focus();
    return () => dialog.close();
  }
</script>

<dialog class="overlay" aria-labelledby={id} oncancel={dismiss} {@attach showModal}>
  <h2 {id}>{title}</h2>
  {@render children()}
  <footer class="row">{@render actions()}</footer>
</dialog>

<style>
  dialog[open] {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
    min-width: 400px;
    margin: auto;
    padding: var(--space-5);
    color: inherit;
    overflow-wrap: anywhere;
  }

  dialog::backdrop {
    background: var(--backdrop);
  }

  footer {
    justify-content: flex-end;
    margin-top: var(--space-2);
  }
</style>
