/** Follows the dragging of a table's row to another place. */
export class RowDrag {
  private from?: number;
  private over?: number;

  /** Takes each drag event with the row that it is on. A drop gives the move to make. */
  handle(event: DragEvent, row: number): { from: number; to: number } | undefined {
    const { from } = this;
    if (event.type === 'dragstart') {
      this.from = row;
      event.dataTransfer?.setData('application/x-fanfold-row', String(row));
      event.dataTransfer?.setDragImage((event.target as Element).closest('tr') as Element, 12, 12);
      return undefined;
    }
    if (from === undefined) return undefined;
    event.preventDefault();
    [this.from, this.over] = event.type === 'dragover' ? [from, row] : [];
    return event.type === 'drop' && row !== from ? { from, to: row } : undefined;
  }

  /** The side of a row on which the dragged one would land. */
  sideAt(row: number): 'above' | 'below' | undefined {
    const { from, over } = this;
    if (from === undefined || row !== over || row === from) return undefined;
    return row < from ? 'above' : 'below';
  }
}
