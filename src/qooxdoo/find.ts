import type { QxObject, QxWindow } from './framework.js';

/** Every strategy in one function, since it is sent to the page as text and can use nothing around it. */
export function findWidgetElement(strategy: string, value: string, root: Document | Element): Element[] {
  const page = root.ownerDocument ?? root;
  const { qx } = page.defaultView as unknown as Partial<QxWindow>;
  const application = qx?.core?.Init?.getApplication();
  if (!qx || !application) return [];

  const isObject = (each: unknown): each is QxObject => typeof each === 'object' && each !== null;
  const elementOf = (widget: unknown) =>
    (isObject(widget) ? widget.getContentElement?.().getDomElement() : undefined) ?? undefined;
  const widgetOf = (element: Element | undefined) =>
    (element && qx.ui.core.Widget.getWidgetByElement(element)) ?? undefined;
  const propertyOf = (object: QxObject, name: string) =>
    qx.Class.hasProperty(object.constructor, name) ? object.get(name) : undefined;
  const byXPath = (xpath: string, from: Node) =>
    (page.evaluate(from === page ? xpath : xpath.replace(/^\//, './'), from, null, 9, null)
      .singleNodeValue as Element | null) ?? undefined;

  const childrenOf = (object: QxObject, visibleOnly: boolean): QxObject[] => {
    const listed = [object.getChildren?.(), object.getItems?.(), object.getMenu?.(), object._getChildren?.()].flat();
    return [...new Set(listed.filter(isObject))].filter(
      (child) => child.getContentElement && (!visibleOnly || child.isVisible?.()),
    );
  };

  const takeStep = (object: QxObject, step: string, visibleOnly: boolean): unknown => {
    const children = childrenOf(object, visibleOnly);
    const [, index] = /^child\[(-?\d+)\]$/.exec(step) ?? [];
    if (index) return children.at(Number(index));
    const [, name, pattern] = /^\[@(\w+)(?:=["']?(.*?)["']?)?\]$/s.exec(step) ?? [];
    // Translated labels are objects that know their text.
    const matches = (source: string, found: unknown) =>
      found !== null && found !== undefined && new RegExp(source).test(`${found as string}`);
    if (name === 'userData' && pattern)
      return children.find((child) =>
        matches(pattern.replace(/^[^:]*:/, ''), child.getUserData(pattern.split(':')[0]!)),
      );
    if (name && pattern !== undefined) return children.find((child) => matches(pattern, propertyOf(child, name)));
    if (name)
      return isObject(propertyOf(object, name))
        ? propertyOf(object, name)
        : children.find((child) => propertyOf(child, name));
    if (!step.includes('.')) return object[step];
    const type = qx.Class.getByName(step);
    return type && children.find((child) => child instanceof type);
  };

  const walk = (object: unknown, steps: string[], visibleOnly: boolean, seen = new Set<QxObject>()): unknown => {
    const [step, ...rest] = steps;
    if (!isObject(object) || step === undefined) return object;
    if (step !== '*') return walk(takeStep(object, step, visibleOnly), rest, visibleOnly);
    if (seen.has(object)) return undefined;
    seen.add(object);
    let found = walk(object, rest, visibleOnly);
    for (const child of found ? [] : childrenOf(object, visibleOnly)) found ??= walk(child, steps, visibleOnly, seen);
    return found;
  };

  const byUserData = (path: string) => {
    const follow = (start: unknown) =>
      path.split('/').reduce((object, key) => (isObject(object) ? object.getUserData(key) : undefined), start);
    return elementOf(follow(application) ?? follow(application.getRoot()));
  };

  const locate = (kind: string, text: string, from: Document | Element): Element | undefined => {
    const chained = (locator: string, within: Document | Element) => {
      const [, prefix = /^\.?\//.test(locator) ? 'xpath' : 'id', rest = locator] =
        /^([a-z]+)=(.*)$/s.exec(locator) ?? [];
      return locate(prefix, rest, within);
    };
    switch (kind) {
      case 'qxh':
      case 'qxhv': {
        const [, inline, path = text.replace(/^app:/, '')] = /^inline:(.*)\/\/(.*)$/s.exec(text) ?? [];
        const start = inline
          ? widgetOf(chained(inline, page))
          : text.startsWith('app:')
            ? application
            : from === page
              ? application.getRoot()
              : widgetOf(from as Element);
        return elementOf(walk(start, path.match(/(?:\[.*?\](?=\/|$)|[^/])+/gs) ?? [], kind === 'qxhv'));
      }
      case 'qx':
        return byUserData(text);
      case 'qxp': {
        const element = byUserData(text.split('//')[0]!);
        return element && text.includes('//') ? byXPath(text.slice(text.indexOf('//')), element) : element;
      }
      case 'qxid':
        try {
          return elementOf(qx.core.Id?.getQxObject(text));
        } catch {
          // qooxdoo throws for a path whose owner is not there yet.
          return undefined;
        }
      case 'qxidv':
        return [...from.querySelectorAll(`[id="${CSS.escape(text)}"]`)].find(
          (element) => element.getClientRects().length > 0,
        );
      case 'qxscript':
        return elementOf(
          (page.defaultView as unknown as typeof globalThis).eval(`(${text.replace(/^\s*return\b|;\s*$/g, '')})`),
        );
      case 'qxhybrid':
        return text
          .split('&&')
          .reduce<Document | Element | undefined>(
            (within, locator) => within && chained(locator.trim(), within),
            from,
          ) as Element | undefined;
      case 'xpath':
        return byXPath(text, from);
      case 'id':
      case 'name':
      case 'css':
        return from.querySelector(kind === 'css' ? text : `[${kind}="${CSS.escape(text)}"]`) ?? undefined;
      default:
        throw new Error(`${kind}= cannot be part of a qooxdoo locator`);
    }
  };

  qx.ui.core.queue.Manager.flush();
  const element = locate(strategy, value, root);
  return element?.isConnected ? [element] : [];
}
