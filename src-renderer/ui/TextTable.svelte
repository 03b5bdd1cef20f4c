<script lang="ts">
  import type { TextTable } from '../../src-core/present/report/pages';

  let { table }: { table: TextTable } = $props();
</script>

<table class="figures">
  <caption class="visually-hidden">{table.caption}</caption>
  <thead>
    <tr>
      {#each table.head as title (title)}<th>{title}</th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each table.rows as [first, ...cells], row (row)}
      <tr>
        <th>{first}</th>{#each cells as cell, column (column)}<td>{cell}</td>{/each}
      </tr>
    {/each}
  </tbody>
</table>
