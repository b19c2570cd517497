import { valueOf } from '../state';
import { codeEditorOf } from './find';
import { readEditor } from './text';

/** The value that a test asks for. The engine's own looks use `valueOf`, which disturbs no editor. */
export function readValue(element: Element): string | undefined {
  const editor = codeEditorOf(element);
  return editor ? readEditor(editor) : valueOf(element);
}
