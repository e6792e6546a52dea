import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { CheckOutcome } from '../../core/jobs/run-check';
import { checkParameters } from '../../core/workbench/project-checks';
import { checkTitle, type ProjectCheck } from '../../core/workbench/project-schema';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import { useProject } from '../project/project-store';

/** The checks of the project file, run on the texts as they are in the editor. */
export const useChecks = defineStore('checks', () => {
  const documents = useDocuments();
  const jobs = useJobs();
  const project = useProject();
  /** By the text of the check. `version` is that of the texts that it ran on. */
  const results = shallowRef(new Map<string, CheckOutcome & { version: number; seconds: number }>());
  const running = ref<string>();
  const version = ref(0);
  let round = 0;

  const rows = computed(() =>
    (project.info?.checks ?? []).map((check) => {
      const key = JSON.stringify(check);
      const result = results.value.get(key);
      return {
        check,
        title: checkTitle(check),
        result,
        isRunning: running.value === key,
        isStale: result !== undefined && result.version !== version.value,
      };
    }),
  );

  async function run(checks: ProjectCheck[]): Promise<void> {
    const own = ++round;
    for (const check of checks) {
      const [key, { info }, started, ranOn] = [JSON.stringify(check), project, Date.now(), version.value];
      if (!info || own !== round) return;
      running.value = key;
      const reply = await jobs.run(
        checkTitle(check),
        'runCheck',
        checkParameters({ ...info, liberty: project.libraries }, check, documents.editedTexts),
      );
      if (!reply) return;
      if ('failure' in reply && reply.failure.kind === 'cancelled') break;
      const outcome: CheckOutcome =
        'result' in reply
          ? reply.result
          : { outcome: 'error', verdict: 'no answer', diagnostics: reply.failure.diagnostics };
      results.value = new Map(results.value).set(key, {
        ...outcome,
        version: ranOn,
        seconds: (Date.now() - started) / 1000,
      });
    }
    running.value = undefined;
  }

  function stop(): void {
    round++;
    jobs.abandon('runCheck');
    running.value = undefined;
  }

  watch([() => documents.edits, () => project.changes], () => version.value++);
  watch(
    () => project.info,
    () => (stop(), (results.value = new Map())),
  );

  return { rows, running, run, stop, runAll: () => run(project.info?.checks ?? []) };
});
