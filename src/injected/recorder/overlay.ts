import { OWN_TAG, styled } from './picker';

export type Mode = 'assertVisible' | 'assertText' | 'assertValue' | '';

const LABELS: [Mode, string][] = [
  ['assertVisible', 'Assert visible'],
  ['assertText', 'Assert text'],
  ['assertValue', 'Assert value'],
];

export interface OverlayOptions {
  isAtBottom: boolean;
  onMode: (mode: Mode) => void;
  onMove: (isAtBottom: boolean) => void;
  onStop: () => void;
}

/** Shows the recorder's buttons. Gives the function that marks the one in use. */
export function showOverlay({ isAtBottom, onMode, onMove, onStop }: OverlayOptions): (mode: Mode) => void {
  const host = styled(OWN_TAG, {
    all: 'initial',
    position: 'fixed',
    right: '12px',
    maxWidth: 'calc(100vw - 24px)',
    zIndex: '2147483647',
  });
  const bar = styled('div', {
    display: 'flex',
    flexWrap: 'wrap',
    alignItems: 'center',
    gap: '6px',
    padding: '6px 8px',
    borderRadius: '8px',
    background: '#1b2230',
    color: '#fff',
    font: '13px system-ui, sans-serif',
    boxShadow: '0 2px 8px #0006',
  });
  const button = (textContent: string, onClick: () => void) => {
    const element = styled('button', {
      padding: '5px 9px',
      border: '0',
      borderRadius: '5px',
      background: '#3a4558',
      color: '#fff',
      font: 'inherit',
      cursor: 'pointer',
    });
    element.textContent = textContent;
    element.onclick = onClick;
    return bar.appendChild(element);
  };
  const place = () =>
    Object.assign(host.style, { top: isAtBottom ? 'auto' : '12px', bottom: isAtBottom ? '12px' : 'auto' });
  place();
  // What it covers may be needed.
  const handle = button('● Recording', () => {
    isAtBottom = !isAtBottom;
    place();
    onMove(isAtBottom);
  });
  handle.title = 'Move this bar';
  handle.style.background = '#b8202b';
  const buttons = LABELS.map(([mode, label]) => button(label, () => onMode(mode)));
  button('Stop', onStop);
  // The page keeps its focus, and hears of none of this.
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'])
    bar.addEventListener(type, (event) => {
      event.stopPropagation();
      if (type === 'mousedown') event.preventDefault();
    });
  host.attachShadow({ mode: 'open' }).append(bar);
  document.documentElement.append(host);
  return (mode) =>
    buttons.forEach((each, at) => {
      each.ariaPressed = String(LABELS[at]![0] === mode);
      each.style.background = LABELS[at]![0] === mode ? '#1a56c4' : '#3a4558';
    });
}
