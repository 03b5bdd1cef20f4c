import { blaming } from '../../src-core/errors';
import { parseBoreholeCsv } from '../../src-core/formats/borehole-csv';
import { decodeText } from '../../src-core/formats/text';
import { bytesOf, pickFile } from '../host/pick-file';
import { editor } from './editor.svelte';
import { counted } from './steps';
import { ui } from './ui.svelte';

export async function importBoreholes(file: File): Promise<void> {
  await ui.attempt('Nothing was imported', async () => {
    const bytes = await bytesOf(file);
    const boreholes = blaming(file.name, () => parseBoreholeCsv(decodeText(bytes)));
    editor.set(['boreholes'], [...(editor.draft.boreholes ?? []), ...boreholes]);
    ui.go('boreholes');
    ui.framing++;
    ui.inform(`Added ${counted(boreholes.length, 'borehole')}`);
  });
}

export async function chooseBoreholeFile(): Promise<void> {
  const file = await pickFile('.csv');
  if (file) await importBoreholes(file);
}
