import path from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, Menu, protocol, session, shell, utilityProcess } from 'electron';
import type { HostMessage } from '../core/jobs/protocol';
import { WorkerProcess, type SpawnWorker, type WorkerUpdate } from '../host/jobs/worker-process';
import { UserData, userFolder } from '../host/project/user-data';
import { readPage } from '../host/server/pages';
import { Session } from '../host/session';
import { CHANNEL, DROP_CHANNEL, PORT_CHANNEL } from './channel';
import { buildMenu } from './menu';

/** A scheme of its own gives the window an origin, so that the security policy holds and no `file:` URL is in reach. */
const SCHEME = 'latchwork';
const HOME = `${SCHEME}://app/`;
const CRASH_LOOP_MILLISECONDS = 30_000;
const installation = path.join(__dirname, '../..');
/** Worker threads and folder copies cannot read from the archive, so the packed app keeps those files beside it. */
const unpacked = installation.replace(/app\.asar$/, 'app.asar.unpacked');

const spawnWorker: SpawnWorker = (onUpdate, onExit) => {
  const child = utilityProcess.fork(path.join(unpacked, 'dist/electron/worker.cjs'), [], {
    serviceName: 'Latchwork worker',
  });
  child.on('message', (update: WorkerUpdate) => onUpdate(update)).on('exit', onExit);
  return { send: (request) => child.postMessage(request), kill: () => child.kill() };
};

const [typed] = process.argv.filter((word) => !word.startsWith('-')).slice(app.isPackaged ? 1 : 2) as (
  string | undefined
)[];
const argument = typed && path.resolve(typed);

/** On a Mac, a file that starts the app comes as an event. */
let handed: string | undefined;
app.on('open-file', (event, file) => (event.preventDefault(), (handed = file)));

function openWindow(): void {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 560,
    icon: path.join(installation, 'resources/icons/icon.png'),
    webPreferences: {
      preload: path.join(__dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  let port: Electron.MessagePortMain | undefined;
  const send = (message: HostMessage): void => port?.postMessage(message);
  const isFromPage = ({ sender, senderFrame }: Electron.IpcMainEvent): boolean =>
    sender === webContents && senderFrame?.url === HOME;
  const runner = new WorkerProcess(spawnWorker);
  const hostSession = new Session({
    send,
    runner,
    userData: new UserData(userFolder(), path.join(unpacked, 'resources/examples')),
    startWith: handed ?? argument,
    trash: (file) => shell.trashItem(file),
    pickFolder: async () =>
      (await dialog.showOpenDialog(window, { properties: ['openDirectory', 'createDirectory'] })).filePaths[0],
  });
  ipcMain.on(PORT_CHANNEL, (event) => isFromPage(event) && ([port] = event.ports));
  ipcMain.on(CHANNEL, (event, message: unknown) => void (isFromPage(event) && hostSession.receive(message)));
  ipcMain.on(
    DROP_CHANNEL,
    ({ sender }, file: unknown) =>
      sender === webContents && typeof file === 'string' && file && hostSession.offer(file),
  );
  app.on('open-file', (_event, file) => hostSession.offer(file));
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.on('will-prevent-unload', (event) => {
    const buttons = ['Keep Editing', 'Discard Edits'];
    const choice = dialog.showMessageBoxSync(window, {
      type: 'warning',
      message: 'There are unsaved edits.',
      buttons,
      defaultId: 0,
      cancelId: 0,
    });
    if (choice === 0) return;
    event.preventDefault();
    hostSession.discardDrafts();
  });
  let lastCrash = 0;
  webContents.on('render-process-gone', () => {
    // A project that crashes the page as it opens is not opened over and over.
    if (Date.now() - lastCrash < CRASH_LOOP_MILLISECONDS) return app.quit();
    lastCrash = Date.now();
    void window.loadURL(HOME);
  });
  app.on('second-instance', (_event, _arguments, _folder, file) => {
    if (window.isMinimized()) window.restore();
    window.focus();
    const { argument: given } = (file ?? {}) as { argument?: unknown };
    if (typeof given === 'string') hostSession.offer(given);
  });
  window.on('closed', () => {
    hostSession.close();
    runner.close();
    app.quit();
  });
  Menu.setApplicationMenu(buildMenu((command) => send({ event: 'command', command })));
  void window.loadURL(HOME);
}

protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
// A second start, as by a double click on a file, hands that file to the first.
const isFirst = app.requestSingleInstanceLock({ argument });
void app.whenReady().then(() => {
  if (!isFirst) return app.quit();
  protocol.handle(SCHEME, ({ url }) => {
    const page = readPage(path.join(installation, 'dist/renderer'), new URL(url).pathname);
    return new Response(page?.body, { status: page ? 200 : 404, headers: page?.headers });
  });
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  openWindow();
});
