// Markup whose roles and names are compared with Chromium's accessibility tree. Each entry is one page.
const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==';
const image = (attributes) => `<img src="${PIXEL}" width="20" height="20" ${attributes}>`;
const shadow = (html) => `<template shadowrootmode="open">${html}</template>`;
const INPUTS = 'text email tel url search number password range checkbox radio button submit reset image file';

export const CORPUS = {
  structure: `
    <header>Shop</header><nav aria-label="Main"><ul><li><a href="/a">Offers</a><li><a>No link</a></ul></nav>
    <main><header>In main</header><aside>Beside</aside><footer>End of main</footer>
      <article><header>Review</header><aside>Note</aside><aside aria-label="Tip">Named</aside><footer>Ida</footer></article>
      <section>Plain</section><section aria-labelledby="two"><h2 id="two">Two</h2></section><section title="Titled">x</section>
      <section aria-labelledby="missing">Dangling</section><div role="region">Unnamed</div></main>
    <div role="article"><header>By role</header></div><aside>Related</aside><footer>Imprint</footer>
    <search><form aria-label="Find"><input></form></search><form><input aria-label="Bare"></form>
    <h1>One</h1><h6>Six <small>small</small></h6><hgroup><h3>Group</h3><p>Sub</p></hgroup><hr>
    <p>Text <em>em</em> <strong>strong</strong> <code>code</code> <del>del</del> <s>s</s> <ins>ins</ins> <mark>mark</mark>
      <sub>sub</sub> <sup>sup</sup> <time>noon</time> <dfn>word</dfn></p><blockquote>Quote</blockquote><address>Oslo</address>
    <dl><dt>Term<dd>Meaning</dl><ol><li>First</ol><menu><li>Item</menu><ul role="none"><li>Not an item</ul>
    <ul role="tablist"><li role="presentation"><a role="tab" href="#t">Tab</a></ul>
    <figure>${image('alt="Chart"')}<figcaption>Sales</figcaption></figure><math><mi>x</mi></math>
    <details open><summary>More</summary><button>Inside</button></details><details><summary>Less</summary><button>Folded</button></details>
    <dialog open aria-label="Open" style="position: static">x</dialog><dialog><button>Shut</button></dialog>`,

  tables: `
    <table><caption>Fares</caption><thead><tr><th>City<th>Fare</thead><tbody><tr><th>Oslo<td>3<tr><th scope="row">Rome<td>4</tbody>
      <tfoot><tr><td>Sum<td>7</tfoot></table>
    <table summary="Summed"><tr><td></td><th>Mon<th>Tue<tr><th>Early<td>1<td>2<tr><th scope="colgroup">Late<th scope="rowgroup">Night<td>5</table>
    <table><tr><th>Name<td>Ida<tr><th>Age<td><input aria-label="Years" value="40"></table>
    <table><thead><tr><td><input type="checkbox" aria-label="All"><th>Subject<th>Date</thead><tr><td>a<td>b<td>c</table>
    <table role="grid" aria-label="Days"><tr><th>Mo<th>Tu<tr><td>14<td><button>15</button></table>
    <table role="treegrid"><tr aria-level="1"><td>Inbox<td>2</table>
    <table role="presentation"><tr><td>Layout<td><a href="/x">Out</a></table>
    <div role="table" aria-label="Divs"><div role="rowgroup"><div role="row"><span role="columnheader">Head</span></div>
      <div role="row"><span role="rowheader">Row</span><span role="cell">Cell</span></div></div></div>`,

  fields: `
    ${INPUTS.split(' ')
      .map((type) => `<label>A ${type} <input type="${type}"></label>`)
      .join('')}
    <input type="submit"><input type="reset"><input type="submit" value="Send"><input type="button" value="Go" title="Tip">
    <input type="button" title="Only tip"><input type="image" alt="Pay"><input type="image" title="Titled"><input type="image" value="Valued">
    <input placeholder="Hint"><input title="Tip" placeholder="Hint"><textarea placeholder="Long hint">typed</textarea>
    <div role="textbox" contenteditable aria-placeholder="Write">x</div><input type="hidden">
    <input list="known" aria-label="Fruit"><datalist id="known"><option>Fig</datalist><input type="number" list="known" aria-label="Count">
    <label for="a">First</label><label for="a">second</label><input id="a"><label for="b" hidden>Hidden label</label><input id="b">
    <label for="c">Loses</label><input id="c" aria-label="Wins"><label for="d" aria-label="Said">Seen</label><input id="d">
    <label for="e">Email <span aria-hidden="true">*</span></label><input id="e"><label for="f"></label><input id="f" title="Fallback">
    <label><input type="checkbox"> Repeat <input value="3" aria-label="Times"> times</label>
    <label><input type="checkbox"> Every <select aria-label="Unit"><option>day<option selected>week</select></label>
    <label><input type="checkbox"> Volume <span role="slider" aria-valuenow="4" aria-valuetext="four"></span></label>
    <label><input type="checkbox"> Level <input type="range" value="7"></label>
    <label>Size <select size="3"><option>Small<option label="M">Medium<option hidden>Gone<optgroup label="Big"><option>Large</optgroup></select></label>
    <select multiple aria-label="Many"><option>One</select><label>Act <button>Now</button></label>
    <fieldset><legend>Address</legend><input aria-label="Street"></fieldset><fieldset title="No legend">x</fieldset>
    <label>Disk <meter value="0.4"></meter></label><label>Load <progress value="0.5"></progress></label><label>Sum <output>5</output></label>
    <input type="checkbox" role="switch" aria-label="Dark"><input role="combobox" aria-label="City" value="Oslo">
    <span id="pick">Colour</span><div role="combobox" id="me" tabindex="0" aria-labelledby="pick me">Red</div>
    <button role="combobox">Choose</button>`,

  'explicit roles': `
    <div role="fancy button">Fallback</div><button role="buton">Misspelt</button><div role="BUTTON">Capitals</div>
    <div role="\tlink\nbutton">Spaces</div><div role="widget checkbox">Abstract</div><button role="">Empty</button>
    <button role="none">Focusable</button><button role="none" disabled>Disabled</button><h2 role="presentation">Gone</h2>
    <h2 role="none" aria-describedby="x">Described</h2><a href="/x" role="presentation">Linked</a>
    ${['alt="Cat"', 'alt=""', 'alt="" aria-label="Dog"', 'title="Bird"', 'alt="" title="Fish"', ''].map(image).join('')}
    <span role="img" aria-label="Star">★</span><span role="image" aria-label="Moon">☾</span>
    <svg width="9" height="9" role="img"><title>Logo</title></svg><svg width="9" height="9" aria-label="Mark"></svg>
    <svg width="40" height="20"><a href="/s"><text y="15">Drawn</text></a></svg>
    <div role="alert">Failed</div><div role="status">Saved</div><div role="tooltip">Tip</div><div role="note" title="Noted">x</div>
    <div role="menu" aria-label="Edit"><div role="menuitem">Cut <kbd>X</kbd></div><div role="menuitemcheckbox">Wrap</div>
      <div role="menuitemradio">Left</div><div role="menuitem">Share<div role="menu"><div role="menuitem">Mail</div></div></div></div>
    <ul role="tree"><li role="treeitem" aria-expanded="true">Photos<ul role="group"><li role="treeitem">May</ul></ul>
    <div role="listbox"><div role="option">Fig <span role="img" aria-label="new"></span></div></div>
    <div role="radiogroup" aria-label="Pay"><div role="radio">Card</div></div><div role="toolbar" aria-label="Tools">x</div>
    <a role="doc-noteref" href="#n">1</a><div role="doc-chapter" aria-label="Start">x</div><div role="directory">x</div>`,

  'names from content': `
    <style>.s::after { content: "s" } .star::before { content: "★" / "" } .x::before { content: "✕" / "Close" }
      .n::after { content: " (" attr(data-n) ")" } .q::before { content: "a\\"b/\\\\ " } .block::before { content: "Top"; display: block }
      .off::before { content: "No"; display: none } .url::before { content: url("${PIXEL}") } .faint::before { content: "No"; visibility: hidden }
      .away { position: absolute; width: 1px; height: 1px; overflow: hidden }</style>
    <button>Add<span> </span>to basket</button><button><span>Add </span><span>to list</span></button><button><b>Un</b>do</button>
    <button class="s">Ticket</button><button class="star">Save</button><button class="x"></button><button class="x">it</button>
    <button class="n" data-n="3">Inbox</button><button class="q">c</button><button class="block">line</button>
    <button class="off">Yes</button><button class="url">Pictured</button><button class="faint">Faint</button>
    <button>One<br>two</button><button>Sun<wbr>day</button><button><div>Up</div><div>down</div></button>
    <button>In<span style="display: inline-block">line</span>block</button><button style="display: flex"><span>Fl</span><span>ex</span></button>
    <button>Con<span style="display: contents">tents</span></button><button>Read<span class="away">more</span></button>
    <button>Shown<span hidden>no</span><span style="visibility: hidden">no<i style="visibility: visible"> again</i></span></button>
    <button><i aria-hidden="true">✕</i> Remove</button><button>Go<span aria-label="home">⌂</span>now</button>
    <button>Is<span inert> inert</span></button><button title="Tip"></button><button title="Tip"> </button><button aria-label=" ">Blank</button>
    <button><span title="Inner tip"></span></button><button>Code<style>i {}</style><script>0</script></button>
    <a href="/a">${image('alt="Home"')}page</a><a href="/b">${image('alt=""')}Bare</a><a href="/c">${image('role="none" alt="No"')}None</a>
    <button><svg width="9" height="9"><title>Print</title><desc>Long</desc></svg></button><a href="/d"><q>Said</q></a>
    <a href="/e"><h3>Kettle</h3><p>Boils</p><ul><li>Fast</ul></a><a href="/f"><article>Story</article>after</a>
    <a href="/g"><figure>Figure</figure>x</a><a href="/h"><table><tr><th>In<td>table</table></a><a href="/i"><nav>Ways</nav>out</a>
    <h2>Title <a href="#h" aria-label="Permalink">#</a></h2><h2>No&nbsp;break</h2><h2>Sale<button>Edit</button></h2>
    <button><abbr title="Portable">PDF</abbr></button><div role="button" aria-owns="owned">Owner</div><span id="owned">owned</span>
    ${image('usemap="#map" alt="Map"')}<map name="map"><area href="/n" alt="North" shape="default"></map>`,

  'names by reference': `
    <span id="a">Delete</span><span id="b" hidden>this <b>draft</b><i hidden> too</i></span><span id="c">Shown<i hidden> no</i></span>
    <div id="d" style="visibility: hidden">Tool <b>tip</b></div><span id="e" aria-hidden="true">Silent <b>words</b></span>
    <span id="f" aria-labelledby="a">Not chained</span><span id="g" aria-label="Label">text</span><input id="h" value="Typed"><span id="i"></span>
    <nav id="j">In <span role="group">group</span></nav>
    ${['a b', 'b a', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'missing', 'missing a', 'a a'].map((ids) => `<button aria-labelledby="${ids}">Own</button>`).join('')}
    <button id="self" aria-labelledby="self a" aria-label="Really">x</button><button id="own" aria-labelledby="a own">file</button>
    <a href="/a"><span aria-labelledby="a">x</span> it</a><div role="dialog" aria-labelledby="t"><h2 id="t">Sure?</h2></div>
    <input id="field" value="v" aria-label="Field" aria-labelledby="a field">
    <button id="by-script">x</button><script>document.getElementById('by-script').ariaLabelledByElements = [document.getElementById('a')]</script>`,

  'shadow trees': `
    <span id="cap">${shadow('Print')}</span><button aria-labelledby="cap">⎙</button>
    <button><span>${shadow('Send <slot></slot>')}parcel</span></button>
    <div>${shadow('<button><slot name="icon"></slot><slot>Default</slot></button>')}<b slot="icon">New</b> <i>mail</i><u slot="none">lost</u></div>
    <div>${shadow('<button><slot>Default</slot></button>')}</div>
    <div>${shadow('<label for="in"><slot></slot></label><input id="in">')}Slotted label</div>
    <div>${shadow('<p>No slot</p>')}<button>Unassigned</button></div>
    <div>${shadow('<div aria-hidden="true"><slot></slot></div>')}<button>Silenced</button></div>
    <article><div>${shadow('<header>Scoped</header>')}</div></article>
    <div role="button">${shadow('<slot aria-label="Ignored"></slot>')}Through</div>`,

  'left out': `
    <button>Here</button><button hidden>Hidden</button><div aria-hidden="true"><button>Silent</button></div>
    <div aria-hidden="TRUE"><a href="/x">Loud</a></div><button aria-hidden="false">False</button>
    <div style="visibility: hidden"><button>Unseen</button><button style="visibility: visible">Seen</button></div>
    <main inert><button>Inert</button></main><div style="interactivity: inert"><button>By style</button></div>
    <div style="content-visibility: hidden"><button>Skipped</button></div><button style="opacity: 0">Clear</button>
    <button style="display: contents">Contents</button><div popover><button>Popover</button></div>`,

  'modal dialogs': `
    <button>Behind</button><div inert><dialog id="top" aria-label="Top"><button>Above</button><p inert><button>Inert</button></dialog></div>
    <dialog id="low" aria-label="Low"><button>Below</button></dialog>
    <script>for (const id of ['low', 'top']) document.getElementById(id).showModal()</script>`,
};
