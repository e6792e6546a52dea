import { shallowRef, watch, type Ref } from 'vue';
import type { JobName, JobParameters, JobResult, Reply } from '../../core/jobs';
import { useJobs } from './jobs-store';

/** The reply to a job for the parameters as they are now. It runs only while it is wanted, and only once for each. */
export function useAnswer<Name extends JobName>(
  title: string,
  name: Name,
  parameters: Readonly<Ref<JobParameters<Name> | undefined>>,
  isWanted: () => boolean,
): Readonly<Ref<Reply<JobResult<Name>> | undefined>> {
  const jobs = useJobs();
  const reply = shallowRef<Reply<JobResult<Name>>>();
  let asked: JobParameters<Name> | undefined;
  watch(
    [parameters, isWanted],
    async ([now, wanted]) => {
      if (now === asked) return;
      jobs.abandon(title);
      reply.value = asked = undefined;
      if (!now || !wanted) return;
      asked = now;
      reply.value = (await jobs.run(title, name, now, title)) ?? reply.value;
    },
    { immediate: true },
  );
  return reply;
}
