import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import type { PackedDump } from '../../core/waves/dump-waves';
import { useJobs } from '../jobs/jobs-store';
import { useProject } from '../project/project-store';
import { useShell } from '../shell/shell-store';

/** The value change dump that is being looked at. */
export const useDump = defineStore('dump', () => {
  const jobs = useJobs();
  const project = useProject();
  const shell = useShell();
  const shown = shallowRef<PackedDump & { file: string }>();

  async function open(file: string): Promise<void> {
    const reply = await jobs.run(`Read ${file}`, 'readWaves', { file });
    if (!reply) return;
    if ('failure' in reply) return shell.report(reply.failure);
    shown.value = { ...reply.result, file };
    shell.show('dump');
  }

  watch(
    () => project.info,
    () => (shown.value = undefined),
  );
  return { shown, open };
});
