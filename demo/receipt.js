function cell(text) {
  // A spreadsheet would run a name that starts like a formula.
  const inert = /^[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function receiptCsv(order) {
  const rows = [
    ['Product', 'Quantity', 'Price'],
    ...order.items.map((item) => [cell(item.name), item.quantity, item.amount.toFixed(2)]),
    ['Total', order.count, order.total.toFixed(2)],
  ];
  return rows.map((row) => `${row.join(',')}\r\n`).join('');
}
