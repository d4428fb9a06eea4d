export const EXIT = { ok: 0, failed: 1, badInput: 2 } as const;

/** Something the user can put right. Its message is printed as it is, without a stack trace. */
export class UserError extends Error {
  constructor(
    message: string,
    readonly exitStatus: number = EXIT.badInput,
  ) {
    super(message);
  }
}
