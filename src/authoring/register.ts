// Gives the runner its debugger, which is loaded at the first stop.
import { registerConsole } from '../runner/attempt/debugger.js';

registerConsole(async (stop) => (await import('./console.js')).openConsole(stop));
