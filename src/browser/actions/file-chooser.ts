export interface ChooserWatch {
  opened?: 'single' | 'multiple' | 'folder' | 'picker';
  /** The input whose chooser was to open. */
  field(): HTMLInputElement;
  stop(): void;
}

/** Runs in the page, and keeps file choosers shut. No protocol that all drivers speak tells of one. */
export function watchChooser(): ChooserWatch {
  const undoing: (() => void)[] = [];
  let input: HTMLInputElement;
  const watch: ChooserWatch = {
    field() {
      // WebDriver reaches only what is in the document.
      if (!input.isConnected) {
        const holder = document.documentElement.appendChild(document.createElement('div'));
        holder.hidden = true;
        holder.append(input);
        undoing.push(() => holder.remove());
      }
      return input;
    },
    stop: () => undoing.splice(0).forEach((undo) => undo()),
  };
  const isFileField = (target: unknown): target is HTMLInputElement =>
    target instanceof HTMLInputElement && target.type === 'file' && !target.disabled;
  const take = (field: HTMLInputElement) => {
    input = field;
    watch.opened = field.webkitdirectory ? 'folder' : field.multiple ? 'multiple' : 'single';
  };
  const onClick = (event: Event) => {
    const [target] = event.composedPath();
    if (!isFileField(target) || event.defaultPrevented) return;
    event.preventDefault();
    take(target);
  };
  const listenOn = (target: EventTarget) => {
    target.addEventListener('click', onClick);
    undoing.push(() => target.removeEventListener('click', onClick));
  };
  const replace = (holder: object, name: string, standIn: (target: unknown, original: () => unknown) => unknown) => {
    const original = Reflect.get(holder, name) as ((...args: unknown[]) => unknown) | undefined;
    if (!original) return;
    Reflect.set(holder, name, function (this: unknown, ...args: unknown[]) {
      return standIn(this, () => original.apply(this, args));
    });
    undoing.push(() => Reflect.set(holder, name, original));
  };

  // On the input itself, so that the page's handlers there come first and may call the chooser off.
  const onAnyClick = (event: Event) => {
    const [target] = event.composedPath();
    if (isFileField(target)) listenOn(target);
  };
  window.addEventListener('click', onAnyClick, true);
  undoing.push(() => window.removeEventListener('click', onAnyClick, true));
  // The window hears nothing from an input that is not in the document.
  for (const name of ['click', 'dispatchEvent']) {
    replace(HTMLInputElement.prototype, name, (target, original) => {
      if (isFileField(target)) listenOn(target);
      return original();
    });
  }
  replace(HTMLInputElement.prototype, 'showPicker', (target, original) =>
    isFileField(target) ? take(target) : original(),
  );
  replace(window, 'showOpenFilePicker', () => new Promise(() => (watch.opened = 'picker')));
  return watch;
}
