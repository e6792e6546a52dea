import type { MenuCommand } from '../../core/jobs/protocol';
import { useDesign } from '../design/design-store';
import { useDocuments } from '../editor/documents-store';
import { useProject } from '../project/project-store';
import { useSimulation } from '../simulation/simulation-store';
import { useShell } from './shell-store';

/** What the toolbar, the menus and the keys do. */
export function useCommands(): Record<MenuCommand, () => unknown> {
  const design = useDesign();
  const documents = useDocuments();
  const project = useProject();
  const shell = useShell();
  const simulation = useSimulation();
  return {
    openFolder: () => project.openFolder(),
    closeProject: () => project.close(),
    async newFile() {
      const path = project.info && (await project.newFile());
      if (path) await design.openFile(path);
    },
    save: () => documents.save(),
    export: () => design.file && (shell.dialog = 'export'),
    compare: () => design.file && (shell.dialog = 'compare'),
    prove: () => design.file && (shell.dialog = 'prove'),
    eco: () => shell.show('eco'),
    step: () => simulation.step(),
    back: () => simulation.goTo(simulation.cursor - 1),
    reset: () => simulation.load([]),
  };
}

export function commandForKey({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): MenuCommand | undefined {
  if (ctrlKey || metaKey)
    return ({ s: 'save', o: 'openFolder', e: 'export' } as const)[key.toLowerCase() as 's' | 'o' | 'e'];
  if (key === 'F8') return shiftKey ? 'back' : 'step';
  return key === 'F6' ? 'compare' : undefined;
}
