// The script of each editor's page. `window.model()` gives the text by the editor's own API.
export const PAGES = {
  monaco: `import * as monaco from 'monaco-editor';
    self.MonacoEnvironment = { getWorker: () => new Worker(URL.createObjectURL(new Blob(['']))) };
    const editor = monaco.editor.create(root, { value: 'old\\nlines', language: 'cpp', ariaLabel: 'Code' });
    window.model = () => editor.getValue();`,
  codemirror5: `import CodeMirror from 'codemirror5';
    import 'codemirror5/lib/codemirror.css';
    import 'codemirror5/addon/edit/closebrackets.js';
    root.innerHTML = '<textarea aria-label="Code">old\\nlines</textarea>';
    const editor = CodeMirror.fromTextArea(root.firstChild, { lineNumbers: true, autoCloseBrackets: true });
    window.model = () => editor.getValue();`,
  codemirror6: `import { basicSetup, EditorView } from 'codemirror';
    const looks = [EditorView.contentAttributes.of({ 'aria-label': 'Code' }), EditorView.theme({ '&': { height: '300px' } })];
    const editor = new EditorView({ doc: 'old\\nlines', extensions: [basicSetup, looks], parent: root });
    window.model = () => editor.state.doc.toString();`,
  ace: `import ace from 'ace-builds';
    const editor = ace.edit(root, { value: 'old\\nlines' });
    // Ace rewrites its aria-label as the caret moves.
    root.insertAdjacentHTML('beforebegin', '<p id="caption">Code</p>');
    root.querySelector('textarea').setAttribute('aria-labelledby', 'caption');
    window.model = () => editor.getValue();`,
};
