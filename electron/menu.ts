import { Menu, type MenuItemConstructorOptions } from 'electron';
import { sectionsOf, type MenuCommand, type MENUS } from '../core/workbench/commands';

type Item = MenuItemConstructorOptions;

const SEPARATOR: Item = { type: 'separator' };
const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));

export function buildMenu(send: (command: MenuCommand) => void): Menu {
  const menu = (name: keyof typeof MENUS, before: Item[][] = [], after: Item[][] = []): Item => {
    // The window handles the keys itself, as it must in a browser; the menu only shows them.
    const own = sectionsOf(name).map((section) =>
      section.map(({ id, title, key }): Item => ({
        label: title,
        accelerator: key?.replace('Ctrl', 'CmdOrCtrl'),
        registerAccelerator: false,
        click: () => send(id),
      })),
    );
    return {
      label: `&${name}`,
      submenu: [...before, ...own, ...after].flatMap((section, k) => (k ? [SEPARATOR, ...section] : section)),
    };
  };
  const zooms: Item[] = [
    ...roles('zoomIn', 'zoomOut'),
    { role: 'resetZoom', accelerator: 'CmdOrCtrl+num0' },
    { role: 'togglefullscreen' },
  ];
  return Menu.buildFromTemplate([
    ...(process.platform === 'darwin' ? roles('appMenu') : []),
    menu('File', [], [roles('quit')]),
    menu('Edit', [roles('undo', 'redo'), roles('cut', 'copy', 'paste', 'selectAll')]),
    menu('View', [], [zooms]),
    menu('Go'),
    menu('Design'),
  ]);
}
