/** Whether a timer has run out. Its preset may be known only as a range. */
export interface Timing {
  readonly id: number;
  readonly sinceMs: number;
  readonly minMs: number;
  readonly maxMs: number;
  /** The timer's preset in each job, if that depends on the job. */
  readonly byJob?: Float64Array;
}

/** A timing, or the name of an input or of anything else that is on or off. */
export type Question = string | Timing;
export type Answers = ReadonlyMap<Question, boolean>;

/**
 * Answers a scan's questions, and over repeated runs gives every combination of answers. It
 * branches only on what is asked: a run that never reads an input stands for both of its levels.
 */
export class Oracle {
  /** The questions that stand answered, in the order they were asked. */
  readonly asked: Question[] = [];
  readonly given: boolean[] = [];
  /** The answers that the innermost `each` gives to its new questions, and where those begin. */
  private script = { answers: [] as boolean[], from: 0 };
  private replayed: Map<Question, boolean> | null = null;

  /** The answers so far, in a form that is cheap to keep and that `replay` takes. */
  get record(): string {
    return this.asked.map((_, at) => Number(this.given[at])).join('');
  }

  /** Undefined if the question has not been asked. */
  answerTo(question: Question): boolean | undefined {
    const at = this.asked.indexOf(question);
    return at < 0 ? undefined : this.given[at];
  }

  ask(question: Question): boolean {
    const known = this.answerTo(question);
    if (known !== undefined) return known;
    const { asked, given, script } = this;
    const answer = (script.answers[asked.length - script.from] ??= false);
    given[asked.push(question) - 1] = answer;
    this.replayed?.set(question, answer);
    return answer;
  }

  /** Repeats `run` for every way of answering its new questions. `run` may end with an inner `each`. */
  each(run: () => void): void {
    if (this.replayed) {
      run();
      return;
    }
    const script = { answers: [] as boolean[], from: this.asked.length };
    const { answers } = script;
    for (;;) {
      this.script = script;
      run();
      while (this.asked.length > script.from) this.asked.pop();
      while (answers.at(-1) === true) answers.pop();
      if (answers.length === 0) return;
      answers[answers.length - 1] = true;
    }
  }

  /** Runs a recorded scan again, and returns each question with its answer. */
  replay(record: string, run: () => void): Answers {
    const answers = (this.replayed = new Map<Question, boolean>());
    this.asked.length = 0;
    this.script = { answers: Array.from(record, (digit) => digit === '1'), from: 0 };
    run();
    this.asked.length = 0;
    this.replayed = null;
    return answers;
  }
}
