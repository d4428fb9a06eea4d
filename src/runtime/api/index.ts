// The page's only import from the runtime. It exports no schema, which keeps zod out of the page.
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
export type { JobReport, Recipe, Recipes, RejectItem } from './job.js';
export { FILE_MISTAKES, MAX_PART_LENGTH, MAX_REJECTS, MAX_REMARK_LENGTH } from './limits.js';
export type {
  NumberInfo,
  CylinderInfo,
  DescribedInfo,
  LogicStatus,
  MachineInfo,
} from './machine.js';
export type { LogbookEntry, Maintenance, Wear } from './maintenance.js';
export type {
  CountersItem,
  CycleItem,
  FaultItem,
  ItemPage,
  StopItem,
  Summary,
  Trace,
} from './records.js';
export type { Access, SimStatus, Status } from './status.js';
