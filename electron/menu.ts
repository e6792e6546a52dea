import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../core/jobs/protocol';

export function buildMenu(send: (command: MenuCommand) => void): Menu {
  // The window handles the keys itself, as it must in a browser; the menu only shows them.
  const item = (label: string, command: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    registerAccelerator: false,
    click: () => send(command),
  });
  const separator = { type: 'separator' } as const;
  return Menu.buildFromTemplate([
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('New File…', 'newFile'),
        item('Open Folder…', 'openFolder', 'CmdOrCtrl+O'),
        separator,
        item('Save', 'save', 'CmdOrCtrl+S'),
        item('Export…', 'export', 'CmdOrCtrl+E'),
        separator,
        item('Close Project', 'closeProject'),
        { role: 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Design',
      submenu: [
        item('Step', 'step', 'F8'),
        item('Step Back', 'back', 'Shift+F8'),
        item('Reset', 'reset'),
        separator,
        item('Compare…', 'compare', 'F6'),
        item('Prove…', 'prove'),
        item('ECO', 'eco'),
      ],
    },
  ]);
}
