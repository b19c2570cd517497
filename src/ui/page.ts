// The UI's one page, which src/ui/client fills.
import { markup, page } from '../report/pages/markup.js';

const HEADER = markup`<header><h1>Selenaut</h1>
<div role="tablist" aria-label="Views"><button role="tab" id="tests-tab" aria-controls="tests">Tests</button><button role="tab" id="pages-tab" aria-controls="pages">Pages</button></div>
<button id="run-all">Run all</button><button id="run-failed">Run failed</button><button id="stop">Stop</button>
<select id="stop-mode" aria-label="When to pause"><option value="never">Never pause</option><option value="failure">Pause at a failure</option><option value="steps">Pause at every step</option></select>
<p id="summary" role="status"></p></header>`;

const TREE = markup`<section id="browse" aria-label="All tests"><div id="filters"><input type="search" id="search" aria-label="Search" placeholder="Search (/)" spellcheck="false">
<select id="status" aria-label="Status"></select><select id="tag" aria-label="Tag"></select><select id="job" aria-label="Job"></select><select id="browser" aria-label="Browser"></select></div>
<div id="tree" role="tree" aria-label="Tests" tabindex="0"></div><p id="shown" class="muted"></p></section>`;

const LIVE = markup`<div id="live" hidden><ol id="live-steps" class="steps" aria-label="Steps so far" tabindex="0"></ol>
<div id="window"><button id="picture" aria-label="Pick an element: click it, or move the mark with the arrow keys and press Enter"><img alt="The browser now"><i id="cross"></i></button></div>
<section id="debugger" aria-label="Debugger"><pre id="said" role="log" aria-label="Answers" tabindex="0"></pre>
<div id="prompt"><button id="continue">Continue</button><button id="next-step">Step</button><button id="add-field">Add as a field</button>
<input type="search" id="line" aria-label="A line of code" placeholder="await browser.title()" spellcheck="false" autocomplete="off"></div></section></div>`;

const DETAIL = markup`<section id="detail" aria-label="The chosen test"><div id="actions"><button id="run">Run</button><button id="watch" aria-pressed="false">Watch</button>
<button id="run-to-step">Run to this step</button><select id="attempt" aria-label="Attempt"></select><h2 id="chosen"></h2></div>
<div id="content">${LIVE}<div id="trace" hidden></div><pre id="message" tabindex="0"></pre></div></section>`;

const PAGES = markup`<section aria-label="Page objects" id="page-objects" tabindex="0"><div class="tools"><button id="check">Check again</button><span id="checked" role="status"></span></div><div id="classes"></div></section>
<section aria-label="Repair" id="repairs"><div class="tools"><button id="repair">Repair the failed tests</button><button id="apply">Apply the patch</button></div>
<pre id="repair-output" role="status"></pre><pre id="patch" tabindex="0" role="group" aria-label="Patch"></pre></section>`;

export function uiPage(): string {
  const body = markup`<div class="ui">${HEADER}<main><pre id="notices" role="alert" tabindex="0" hidden></pre>
<div role="tabpanel" id="tests" aria-labelledby="tests-tab">${TREE}${DETAIL}</div>
<div role="tabpanel" id="pages" aria-labelledby="pages-tab" hidden>${PAGES}</div></main></div>`;
  return page({ title: 'Selenaut', body, script: { name: 'ui', data: null }, style: 'ui-style', isServed: true });
}
