<script lang="ts" generics="Option extends string">
  interface Props {
    label: string;
    value: Option;
    options: Record<Option, string>;
    choose: (option: Option) => void;
  }

  let { label, value, options, choose }: Props = $props();
  const id = $props.id();
</script>

<div>
  <label class="caption" for={id}>{label}</label>
  <select {id} {value} onchange={(event) => choose(event.currentTarget.value as Option)}>
    {#each Object.entries<string>(options) as [option, text] (option)}
      <option value={option}>{text}</option>
    {/each}
  </select>
</div>

<style>
  select {
    width: 100%;
  }
</style>
