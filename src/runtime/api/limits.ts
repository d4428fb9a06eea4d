// These values are apart from the schemas, so that the page can import them without zod.
export const ACTIONS = ['cleaned', 'greased', 'adjusted', 'replaced', 'inspected'] as const;
export const MAX_PART_LENGTH = 100;
export const MAX_REMARK_LENGTH = 2000;
export const MAX_REJECTS = 1_000_000;
/** The warning by which a demo lists the mistakes in the file that it follows. */
export const FILE_MISTAKES = 'file-mistakes';
