/** Where a value stands in a mutation's arguments. */
export class InputPath {
  static readonly ROOT: InputPath = new InputPath();
  readonly #parent?: InputPath;
  readonly #step?: string | number;

  private constructor(parent?: InputPath, step?: string | number) {
    this.#parent = parent;
    this.#step = step;
  }

  to(step: string | number): InputPath {
    return new InputPath(this, step);
  }

  get steps(): (string | number)[] {
    return this.#parent && this.#step !== undefined ? [...this.#parent.steps, this.#step] : [];
  }

  /** Such as `data.tags.add[0]`. */
  toString(): string {
    return this.steps.map((step, i) => (typeof step === 'number' ? `[${step}]` : i > 0 ? `.${step}` : step)).join('');
  }
}

/** The path of one of the mutation's own arguments. */
export function argumentPath(name: string): InputPath {
  return InputPath.ROOT.to(name);
}
