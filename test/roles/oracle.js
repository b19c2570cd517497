// Chromium's own accessibility tree, as pairs of role and name.

// Those in lower case that are not ARIA's, or that say "no role".
const NO_ROLE = /[A-Z]|^(generic|none)$/;

/** `send` is a DevTools session. Each element in the tree gets `data-node`, which is its entry's `node`. */
export async function accessibilityTree(send) {
  await send('DOM.getDocument', {});
  const { nodes } = await send('Accessibility.getFullAXTree', {});
  const entries = [];
  for (const { ignored, role, name, backendDOMNodeId: node } of nodes) {
    if (ignored || !node || /^(StaticText|InlineTextBox|RootWebArea|ListMarker)$/.test(role.value)) continue;
    const { object } = await send('DOM.resolveNode', { backendNodeId: node });
    const { result } = await send('Runtime.callFunctionOn', {
      objectId: object.objectId,
      functionDeclaration: String(mark),
      arguments: [{ value: node }],
    });
    if (!result.value) continue;
    entries.push({
      node: String(node),
      role: NO_ROLE.test(role.value) ? undefined : role.value,
      name: (name?.value ?? '').replace(/\s+/g, ' ').trim(),
      html: result.value,
    });
  }
  return entries;
}

/** Runs in the page. The parts of the browser's own controls are out of any script's reach. */
function mark(node) {
  if (this.nodeType !== 1) return '';
  for (let root = this.getRootNode(); root.host; root = root.host.getRootNode()) if (!root.host.shadowRoot) return '';
  const html = this.outerHTML.slice(0, 160);
  this.setAttribute('data-node', node);
  return html;
}
