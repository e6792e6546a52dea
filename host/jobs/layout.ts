/** A bundle of its own, since ELK is larger than all the rest and few commands need it. */
import ELK from 'elkjs/lib/elk.bundled.js';
import type { JobContext } from '../../core/jobs/job';

export const layOut: NonNullable<JobContext['layOut']> = (graph) => new ELK().layout(graph);
