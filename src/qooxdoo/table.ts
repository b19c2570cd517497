import type { QxTable, QxWindow } from './framework.js';

export type TableQuestion = 'cellPoint' | 'headerPoint' | 'value' | 'rowCount' | 'selectedRows' | 'editor';

/** Runs in the page. A point is from the table's top left corner. */
export async function askTable(
  element: HTMLElement,
  question: TableQuestion,
  where: Record<string, string>,
): Promise<unknown> {
  const { core } = (window as unknown as QxWindow).qx.ui;
  const table = core.Widget.getWidgetByElement(element) as QxTable | null;
  if (!table?.getTableModel) throw new Error('the widget is not a table');
  const model = table.getTableModel();
  const count = (length: number) => Array.from({ length }, (_, at) => at);

  if (question === 'rowCount') return model.getRowCount();
  if (question === 'selectedRows') {
    const rows: unknown[] = [];
    table.getSelectionModel().iterateSelection((row) => rows.push(model.getRowData(row)));
    return JSON.stringify(rows);
  }
  if (question === 'editor') {
    const isReady = () => table.isEditing() && document.activeElement?.matches('input, textarea');
    for (let frames = 0; frames < 120 && !isReady(); frames++) await new Promise(requestAnimationFrame);
    if (!isReady()) throw new Error('the cell did not open a text editor');
    return undefined;
  }

  const { col, colId, colName, cellValue } = where;
  const isWanted = (at: number) =>
    colId !== undefined
      ? model.getColumnId(at) === colId
      : colName !== undefined
        ? String(model.getColumnName(at)) === colName
        : col === undefined || at === Number(col);
  const columns = count(model.getColumnCount()).filter(isWanted);
  const rows =
    question === 'headerPoint'
      ? [0]
      : count(model.getRowCount()).filter((at) =>
          where.row === undefined ? cellValue !== undefined : at === Number(where.row),
        );
  const holdsValue = ([row, column]: readonly [number, number]) =>
    cellValue === undefined || String(model.getValue(column, row)) === cellValue;
  const [row, column] = rows.flatMap((each) => columns.map((at) => [each, at] as const)).find(holdsValue) ?? [];
  if (row === undefined || column === undefined) throw new Error(`the table has no cell for ${JSON.stringify(where)}`);
  if (question === 'value') return model.getValue(column, row);

  const scroller = table._getPaneScrollerArr().find((each) => each.getTablePaneModel().getColumnLeft(column) >= 0);
  if (!scroller) throw new Error(`the column ${column} is hidden`);
  const pane = scroller.getTablePane();
  table.scrollCellVisible(column, question === 'headerPoint' ? pane.getFirstVisibleRow() : row);
  core.queue.Manager.flush();
  // The pane follows its scroll bar a moment later.
  const isShown = () =>
    row >= pane.getFirstVisibleRow() &&
    (row - pane.getFirstVisibleRow() + 0.5) * table.getRowHeight() <
      pane.getContentElement().getDomElement().offsetHeight;
  for (let frames = 0; frames < 120 && question === 'cellPoint' && !isShown(); frames++)
    await new Promise(requestAnimationFrame);

  const origin = element.getBoundingClientRect();
  const box = (question === 'headerPoint' ? scroller.getHeader().getHeaderWidgetAtColumn(column) : pane)
    .getContentElement()
    .getDomElement()
    .getBoundingClientRect();
  if (question === 'headerPoint') return { x: box.x - origin.x + box.width / 2, y: box.y - origin.y + box.height / 2 };
  return {
    x:
      box.x -
      origin.x +
      scroller.getTablePaneModel().getColumnLeft(column) +
      table.getTableColumnModel().getColumnWidth(column) / 2,
    y: box.y - origin.y + (row - pane.getFirstVisibleRow() + 0.5) * table.getRowHeight(),
  };
}
