// The little of qooxdoo that this extension relies on.

export interface QxObject {
  [member: string]: unknown;
  constructor: object;
  get(property: string): unknown;
  getUserData(key: string): unknown;
  getChildren?(): unknown;
  getItems?(): unknown;
  getMenu?(): QxObject | null;
  _getChildren?(): QxObject[];
  isVisible?(): boolean;
  getContentElement?(): { getDomElement(): HTMLElement | null };
}

export interface QxWidget extends QxObject {
  getContentElement(): { getDomElement(): HTMLElement };
  isEnabled(): boolean;
  execute(): void;
}

export interface QxTable extends QxWidget {
  getTableModel(): {
    getRowCount(): number;
    getColumnCount(): number;
    getColumnId(column: number): string;
    getColumnName(column: number): unknown;
    getValue(column: number, row: number): unknown;
    getRowData(row: number): unknown;
  };
  getTableColumnModel(): { getColumnWidth(column: number): number };
  getSelectionModel(): { iterateSelection(visit: (row: number) => void): void };
  getRowHeight(): number;
  isEditing(): boolean;
  scrollCellVisible(column: number, row: number): void;
  _getPaneScrollerArr(): {
    getTablePaneModel(): { getColumnLeft(column: number): number };
    getTablePane(): QxWidget & { getFirstVisibleRow(): number };
    getHeader(): { getHeaderWidgetAtColumn(column: number): QxWidget };
  }[];
}

export interface QxWindow {
  qx: {
    Class: {
      getByName(name: string): (new () => unknown) | undefined;
      hasProperty(type: object, name: string): boolean;
    };
    core: {
      Init: { getApplication(): (QxObject & { getRoot(): QxObject }) | null };
      Id?: { getQxObject(id: string): QxObject | undefined };
    };
    ui: {
      core: {
        Widget: { getWidgetByElement(element: Element): QxWidget | null };
        queue: { Manager: { flush(): void } };
      };
    };
  };
}
