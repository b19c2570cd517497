export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function verdict(figure, target) {
  return figure.toFixed(2) + (target ? `, target ${target}: ${figure <= target ? 'met' : 'MISSED'}` : '');
}
