// What the page knows of the runtime. No schema is passed on, which keeps zod out of its bundle.
export { ALL_SHIFTS, MAX_LABEL_LENGTH } from '../../model/reasons.js';
export type { Ladder } from '../../logic/ladder/syntax.js';
export type { StateOutline } from '../../logic/outline.js';
export {
  LARGEST_SHEET_MM,
  SHEET,
  SMALLEST_SHEET_MM,
  STROKE,
  TALLEST_STACK_MM,
} from '../../machines/cutter/dimensions.js';
export type { JobReport } from './job.js';
export { MAX_PART_LENGTH, MAX_REJECTS, MAX_REMARK_LENGTH } from './limits.js';
export type { CylinderInfo, DescribedInfo, LogicStatus, MachineInfo } from './machine.js';
export type { LogbookEntry, Maintenance, Wear } from './maintenance.js';
export type { Recipe, Recipes, RejectItem } from './production.js';
export type { CountersItem, CycleItem, FaultItem, ItemPage, StopItem } from './records.js';
export type { Access, SimStatus, Status } from './status.js';
export type { Summary } from './summary.js';
export type { Trace } from './trace.js';
