/** The entry of a lane's thread. It holds the engines alone, so that it starts quickly. */
import { parentPort } from 'node:worker_threads';
import { serveLane } from './lane-threads';

if (parentPort) serveLane(parentPort);
