/** The window's requests to the main process. */
export const CHANNEL = 'latchwork';

/** Carries the port on which the window is answered. */
export const PORT_CHANNEL = 'latchwork-port';

/** From the preload script alone. */
export const DROP_CHANNEL = 'latchwork-drop';
