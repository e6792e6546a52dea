import { defineStore } from 'pinia';
import { reactive, shallowRef, watch } from 'vue';
import { isEditable } from '../../core/jobs/formats';
import type { Match } from '../../core/language/matches';
import { count, listOf } from '../../core/source/wording';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import { useProject } from '../project/project-store';

const TYPING_PAUSE_MILLISECONDS = 200;

/** The places that a search of the project found, or the references to a name. */
export const useSearch = defineStore('search', () => {
  const documents = useDocuments();
  const jobs = useJobs();
  const project = useProject();
  const request = reactive({ query: '', heedsCase: false, isWord: false, isPattern: false });
  const found = shallowRef<{ summary: string; matches: Match[] }>();
  let timer: number | undefined;

  async function run(): Promise<void> {
    clearTimeout(timer);
    jobs.abandon('search');
    if (!request.query) return void (found.value = undefined);
    const reply = await jobs.run('Search', 'search', {
      ...request,
      files: project.files.filter(isEditable),
      texts: documents.editedTexts,
    });
    if (!reply) return;
    if ('failure' in reply) return void (found.value = { summary: reply.failure.diagnostics[0].message, matches: [] });
    const { matches, skipped, isCut } = reply.result;
    const files = new Set(matches.map(({ span }) => span.file)).size;
    found.value = {
      matches,
      summary: `${isCut ? 'The first ' : ''}${count(matches.length, 'place')} in ${count(files, 'file')}${skipped.length ? `; too large to search: ${listOf(skipped, 'and', 2)}` : ''}`,
    };
  }

  watch(request, () => (clearTimeout(timer), (timer = window.setTimeout(() => void run(), TYPING_PAUSE_MILLISECONDS))));
  watch(
    () => project.info,
    () => (found.value = undefined),
  );
  return { request, found, run };
});
