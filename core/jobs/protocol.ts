/** What the window and its host say to each other, over either transport. */
import * as z from 'zod/mini';
import type { Reply } from './index';
import type { DesignReference } from './job';
import type { PortMap } from './port-maps';

const path = z.string().check(z.minLength(1), z.maxLength(4096));
const call = <Method extends string, Shape extends z.core.$ZodLooseShape>(method: Method, shape: Shape) =>
  z.strictObject({ id: z.int(), method: z.literal(method), parameters: z.strictObject(shape) });

/** The host acts on no message that does not fit this. */
export const requestSchema = z.discriminatedUnion('method', [
  call('welcome', {}),
  call('pickFolder', {}),
  call('openProject', { path }),
  call('openExample', { name: path }),
  call('closeProject', {}),
  call('readFile', { path }),
  /** `replaces` is the stamp of the file as it was read, `null` for a new file, and absent to overwrite whatever is there. */
  call('writeFile', {
    path,
    text: z.string(),
    isBinary: z.optional(z.boolean()),
    replaces: z.optional(z.nullable(z.string())),
  }),
  call('runJob', { name: z.string(), parameters: z.unknown() }),
  call('cancel', { job: z.int() }),
]);

export type Request = z.output<typeof requestSchema>;
export type Method = Request['method'];
export type ParametersOf<Name extends Method> = Extract<Request, { method: Name }>['parameters'];

export interface ProjectInfo {
  root: string;
  name: string;
  /** Relative to the root, with `/`. */
  files: string[];
  /** The design to open first, and the one to compare it with. */
  design?: string;
  baseline?: string;
  semantics?: DesignReference['semantics'];
  include: string[];
  liberty: string[];
  assume: [name: string, value: number][];
  portMaps: PortMap[];
}

export interface Welcome {
  recent: { path: string; name: string }[];
  examples: { name: string; title: string; description: string }[];
  /** A browser cannot show the host's folders, so there the user types a path. */
  canPickFolder: boolean;
  /** The folder that the app was started on. */
  startWith?: string;
}

export interface Results {
  welcome: Welcome;
  pickFolder: ProjectInfo | null;
  openProject: ProjectInfo;
  openExample: ProjectInfo;
  closeProject: null;
  readFile: { text: string; stamp: string };
  /** `null`: the file is not as `replaces` says, and nothing was written. */
  writeFile: { stamp: string } | null;
  runJob: unknown;
  cancel: null;
}

export type MenuCommand =
  | 'openFolder'
  | 'closeProject'
  | 'newFile'
  | 'save'
  | 'export'
  | 'compare'
  | 'prove'
  | 'eco'
  | 'step'
  | 'back'
  | 'reset';

export type HostEvent =
  { event: 'files'; files: string[]; changed: string[] } | { event: 'command'; command: MenuCommand };

export type HostMessage = ({ id: number } & (Reply | { progress: string })) | HostEvent;
