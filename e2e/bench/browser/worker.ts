import { expose, proxy } from 'comlink';
import { openRace, type RaceRequest } from './open-race.ts';

expose(async (request: RaceRequest) => proxy(await openRace(request)));
