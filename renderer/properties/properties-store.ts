import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { JobResult } from '../../core/jobs';
import { formatOf, PROPERTY_FORMATS } from '../../core/jobs/formats';
import type { Monitored } from '../../core/jobs/monitor';
import type { PropertyReport } from '../../core/jobs/prove-properties';
import type { Diagnostic } from '../../core/source/diagnostic';
import { baseName, stemOf } from '../../core/source/files';
import { LIMITS } from '../../core/source/limits';
import { useDesign } from '../design/design-store';
import { useDocuments } from '../editor/documents-store';
import { useJobs } from '../jobs/jobs-store';
import { useProject } from '../project/project-store';
import { useShell } from '../shell/shell-store';
import { useSimulation } from '../simulation/simulation-store';

const TYPING_PAUSE_MILLISECONDS = 200;

export const isPropertyFile = (path?: string): boolean => formatOf(PROPERTY_FORMATS, path ?? '') !== undefined;

/** The properties on show: those of a file, or without one the design's justice properties. */
export const useProperties = defineStore('properties', () => {
  const design = useDesign();
  const documents = useDocuments();
  const jobs = useJobs();
  const project = useProject();
  const shell = useShell();
  const simulation = useSimulation();
  const file = ref<string>();
  const files = computed(() => project.files.filter(isPropertyFile));
  /** The last version that could be read. `edits` is the count of the documents' edits at that time. */
  const contents = shallowRef<JobResult<'readProperties'> & { edits: number }>();
  const diagnostics = shallowRef<Diagnostic[]>([]);
  /** What the last proof or run said, and about which texts. */
  const outcome = shallowRef<{
    version: string;
    report?: PropertyReport;
    monitored?: Monitored[];
    failure?: Diagnostic[];
  }>();
  const isProving = ref(false);
  const version = computed(() => `${documents.edits} ${project.changes} ${design.file} ${design.main}`);
  let timer: number | undefined;

  async function read(): Promise<void> {
    const [path, { edits, editedTexts: texts }] = [file.value, documents];
    const subject = isPropertyFile(design.file) ? undefined : design.reference;
    const reply =
      path &&
      isPropertyFile(path) &&
      (await jobs.run(`Read ${baseName(path)}`, 'readProperties', { file: path, design: subject, texts }));
    if (!reply || path !== file.value) return;
    if ('result' in reply) contents.value = { ...reply.result, edits };
    diagnostics.value = ('result' in reply ? reply.result : reply.failure).diagnostics;
  }

  /** A file that declares its signals is the design while its properties are looked at. */
  async function subject() {
    if (file.value && !contents.value) await read();
    const wanted = contents.value?.isAlone
      ? file.value
      : isPropertyFile(design.file)
        ? project.designs.at(0)
        : design.file;
    if (wanted && wanted !== design.file) design.choose(wanted);
    const reference = await design.upToDate();
    return reference && { design: reference, properties: file.value };
  }

  async function show({ example, span }: PropertyReport['properties'][number]): Promise<void> {
    const place = example?.span ?? span;
    if (place.end && !/\.aig/i.test(place.file)) void documents.reveal(place);
    if (!example) return;
    if (!example.isOfFirstWidths) return shell.notify('To see this run, list its widths first.', true);
    const { ticks, startHigh, loop, bands } = example;
    const repeats = loop === undefined ? [] : [{ first: loop, last: ticks.length - 1, label: 'repeats for ever' }];
    await simulation.load(ticks, { start: { startHigh }, bands: [...repeats, ...bands] });
  }

  async function prove(only?: string[], timeout: number = LIMITS.proofSeconds): Promise<void> {
    const parameters = await subject();
    if (!parameters) return;
    const asked = version.value;
    [outcome.value, isProving.value] = [undefined, true];
    const reply = await jobs.run('Prove properties', 'proveProperties', {
      ...parameters,
      only,
      timeout,
      assume: project.info?.assume,
    });
    if (!reply) return;
    isProving.value = false;
    outcome.value = {
      version: asked,
      ...('result' in reply ? { report: reply.result } : { failure: reply.failure.diagnostics }),
    };
    const failed = outcome.value.report?.properties.find(({ verdict }) => verdict === 'failed');
    if (failed && asked === version.value) await show(failed);
  }

  /** On the run in the waveforms: the file's properties, or one formula on some of the ticks. */
  async function monitor(range?: { query: string; first: number; last: number }): Promise<Monitored[] | undefined> {
    const reference = range ? await design.upToDate() : (await subject())?.design;
    if (!reference) return undefined;
    const properties =
      !range || Boolean(contents.value?.isAlone) === isPropertyFile(design.file) ? file.value : undefined;
    const reply = await jobs.run('Check the run', 'monitor', {
      design: { ...reference, ...simulation.context.start },
      properties,
      ticks: simulation.ticks,
      ...range,
    });
    if (!reply || 'failure' in reply) return reply && void shell.report(reply.failure);
    const found = reply.result.properties;
    if (!range) outcome.value = { version: version.value, monitored: found };
    simulation.context = {
      ...simulation.context,
      bands: found.find(({ finding }) => finding?.bands.length)?.finding?.bands,
    };
    return found;
  }

  async function runProgram(program: string): Promise<void> {
    const parameters = await subject();
    const reply = parameters && (await jobs.run(`Run ${program}`, 'tempura', { design: parameters.design, program }));
    if (reply && 'failure' in reply) shell.report(reply.failure);
    else if (reply) await simulation.load(reply.result.ticks, { bands: reply.result.bands });
  }

  async function exportChecker(): Promise<void> {
    const parameters = await subject();
    const reply =
      parameters && (await jobs.run('Export the checker', 'exportChecker', { ...parameters, format: 'verilog' }));
    const path = `build/${stemOf(file.value ?? '')}_checker.v`;
    if (reply && 'failure' in reply) shell.report(reply.failure);
    else if (reply && (await documents.write(path, reply.result, null)))
      shell.notify([`Wrote ${path}`, ...reply.result.diagnostics.map(({ message }) => message)].join('; '));
  }

  /** An edit in a picture, whose places must still fit the text. */
  async function edit(change: (text: string) => string): Promise<void> {
    const document = file.value === undefined ? undefined : await documents.load(file.value);
    if (!document || contents.value?.edits !== documents.edits)
      return shell.notify('The picture is of an earlier text. Mend its errors first.', true);
    document.text = change(document.text);
    documents.activeKey = document.key;
  }

  watch(
    () => documents.active?.path,
    (path) => isPropertyFile(path) && ((file.value = path), shell.show('properties')),
  );
  watch(
    () => project.info,
    (info) => (file.value = isPropertyFile(info?.design) ? info?.design : info?.files.find(isPropertyFile)),
    { immediate: true },
  );
  watch(
    file,
    () => {
      jobs.abandon('proveProperties');
      [contents.value, outcome.value, diagnostics.value, isProving.value] = [undefined, undefined, [], false];
    },
    { flush: 'sync' },
  );
  watch(
    [file, version],
    () => (clearTimeout(timer), (timer = window.setTimeout(read, contents.value ? TYPING_PAUSE_MILLISECONDS : 0))),
    { immediate: true },
  );

  const isStale = computed(() => outcome.value !== undefined && outcome.value.version !== version.value);
  return {
    file,
    files,
    contents,
    diagnostics,
    outcome,
    isStale,
    isProving,
    prove,
    show,
    monitor,
    runProgram,
    exportChecker,
    edit,
  };
});
