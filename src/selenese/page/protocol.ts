/** What must outlive a document. Node keeps it, and sends it with every call. */
export interface PageState {
  storedVars: Record<string, unknown>;
  /** Variables that scripts assigned without declaring them. */
  globals: Record<string, unknown>;
  /** The top-level variables of user extensions, and what they keep on `selenium`. */
  kept: Record<string, unknown>;
  own: Record<string, unknown>;
  modifiers: { altKey: boolean; ctrlKey: boolean; metaKey: boolean; shiftKey: boolean };
  /** From `addLocationStrategy`. */
  strategies: Record<string, string>;
  mouseSpeed: number;
  timeout: number;
  baseUrl: string;
}

/** What Node has read off the user extensions' text. */
export interface SourceFacts {
  /** The variables that they declare at the top level. */
  topLevel: string[];
  /** Those that they may assign to, declared or not. */
  assigned: string[];
  touchesBuiltIns: boolean;
}

export interface PageRequest {
  method: string;
  args: unknown[];
  state: PageState;
  /** An action begins: from now on, only another document counts as a new page. */
  marks: boolean;
  waitsForLoad: boolean;
}

export interface PageReply {
  isLoading?: true;
  value?: unknown;
  /** `isMistake`: the command itself is wrong, so that not even a Not form may pass. */
  error?: { message: string; isMismatch: boolean; isMistake: boolean };
  state?: PageState;
  /** Commands that an extension called, which only Node can carry out. */
  deferred?: [method: string, ...args: string[]][];
  logs?: ['debug' | 'info' | 'warn' | 'error', string][];
  secrets?: string[];
  /** The action gave a condition to wait for. */
  hasCondition?: boolean;
}

/** The commands that the page hands back to Node. */
export const NODE_ACTIONS = [
  'doOpen',
  'doPause',
  'doClose',
  'doSelectFrame',
  'doSelectWindow',
  'doSelectPopUp',
  'doDeselectPopUp',
  'doWaitForPageToLoad',
  'doWaitForFrameToLoad',
  'doWaitForPopUp',
  'doWaitForCondition',
  'doSendKeys',
  'doSetSpeed',
  'doAnswerOnNextPrompt',
  'doChooseCancelOnNextConfirmation',
  'doChooseOkOnNextConfirmation',
  'doCaptureScreenshot',
  'doCaptureEntirePageScreenshot',
  'doAttachFile',
  'doAddScript',
  'doRemoveScript',
  'doRollup',
] as const;
