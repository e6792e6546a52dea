/** The one IPC channel between the window and the main process. */
export const CHANNEL = 'latchwork';
