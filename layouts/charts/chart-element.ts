import { type Result } from '../../core/index.ts';
import { type Element } from '../pages/layout.ts';

/** A result's chart on a grid of that width, in at most that many rows. `characters` collects those beyond ASCII. */
export const chartElement: (result: Result, width: number, rows: number, characters: Set<string>) => Element = () => [];
