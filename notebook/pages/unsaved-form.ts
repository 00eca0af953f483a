/** A screen's form whose entries are lost when the page is left. */
export interface UnsavedForm {
  /** Such as `schedule`. */
  readonly what: string;
  isChanged(): boolean;
}

const forms = new Set<UnsavedForm>();

/** Has the user asked before leaving it changed, until the function that this gives is called. */
export function guardForm(form: UnsavedForm): () => void {
  forms.add(form);
  return () => void forms.delete(form);
}

export function changedForm(): UnsavedForm | undefined {
  return [...forms].find((form) => form.isChanged());
}
