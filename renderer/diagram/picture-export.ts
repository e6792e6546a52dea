import { paintScene, type Look } from '../../core/diagram/paint';
import { LIGHT_PALETTE } from '../../core/diagram/palette';
import type { Scene } from '../../core/diagram/scene';
import { PICTURE_MARGIN, sceneAsSvg } from '../../core/diagram/svg';
import { stemOf } from '../../core/source/files';
import { useDesign } from '../design/design-store';
import { useDocuments } from '../editor/documents-store';
import { useShell } from '../shell/shell-store';
import { canvasPen } from './canvas-pen';

const [MOST_PIXELS, LONGEST_SIDE] = [40e6, 16_000];

/** Its bytes, one to a character. At twice the size on screen, if a canvas can be that large. */
function sceneAsPng(scene: Scene, look: Look): string {
  const size = { width: scene.width + 2 * PICTURE_MARGIN, height: scene.height + 2 * PICTURE_MARGIN };
  const density = Math.min(
    2,
    Math.sqrt(MOST_PIXELS / size.width / size.height),
    LONGEST_SIDE / Math.max(size.width, size.height),
  );
  const canvas = document.createElement('canvas');
  paintScene(canvasPen(canvas, size, LIGHT_PALETTE, { x: PICTURE_MARGIN, y: PICTURE_MARGIN, density }), scene, look);
  return atob(canvas.toDataURL('image/png').split(',')[1]);
}

/** Writes all of a picture into the project's `build` folder. */
export function usePictureExport(): (scene: Scene, name: string, format: 'svg' | 'png', look: Look) => Promise<void> {
  const [design, documents, shell] = [useDesign(), useDocuments(), useShell()];
  return async (scene, name, format, look) => {
    const path = `build/${stemOf(design.file ?? '')}-${name}.${format}`;
    const written =
      format === 'svg'
        ? { text: sceneAsSvg(scene, design.netlist?.name ?? name, look) }
        : { text: sceneAsPng(scene, look), isBinary: true };
    if (await documents.write(path, written, null)) shell.notify(`Wrote ${path}`);
  };
}
