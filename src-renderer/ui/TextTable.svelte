<script lang="ts">
  import type { TextTable } from '../../src-core/wording/text-table';

  /** `testId` names the table's first value. */
  let { table, testId }: { table: TextTable; testId?: string } = $props();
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
        <th>{first}</th>{#each cells as cell, column (column)}<td
            data-testid={row + column === 0 ? testId : undefined}
          >
            {cell}
          </td>{/each}
      </tr>
    {/each}
  </tbody>
</table>
