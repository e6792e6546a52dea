/** The one IPC channel between the window and the main process. */
export const CHANNEL = 'latchwork';

/** From the preload script alone. */
export const DROP_CHANNEL = 'latchwork-drop';
