// Small widgets that are built as those of UI libraries are.

const KIT = `<style>
form { width: 400px } form > * { display: block; margin-bottom: 8px }
.box { display: flex; gap: 4px; align-items: center; border: 1px solid; min-height: 28px }
.box input { border: 0; flex: 1; min-width: 20px } .tag { background: #ddd }
.list { position: absolute; z-index: 2; width: 400px; background: white; outline: 1px solid } .list div { height: 20px }
.tucked { position: absolute; width: 1px; height: 1px; clip: rect(0 0 0 0) }
</style><script>
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}
/** Shows a list under \`face\` until a click goes elsewhere. */
function popUp(face, control, rows, id = '') {
  document.querySelector('.list')?.remove();
  const list = make('div', { className: 'list', id }, ...rows);
  const { left, bottom } = face.getBoundingClientRect();
  list.style.cssText = 'left:' + left + 'px;top:' + bottom + 'px';
  list.close = () => { list.remove(); if (control) control.ariaExpanded = false };
  if (control) control.ariaExpanded = true;
  return document.body.appendChild(list);
}
addEventListener('mousedown', ({ target }) => target.closest('.list') || document.querySelector('.list')?.close());
const row = (text, onclick, more) => make('div', { role: 'option', onclick, ...more }, text);
</script>`;

export const SELECTS = `${KIT}<form onsubmit="return false">
<div><label id="ageLabel">Age</label><div><div class="box" role="combobox" id="age" tabindex="0" aria-expanded="false"
  aria-labelledby="ageLabel age">Choose…</div><input name="years" aria-hidden="true" tabindex="-1" required class="tucked"></div></div>
<label for="flavour">Flavour</label>
<div><div class="box"><div class="x-placeholder">Select…</div><input id="flavour" role="combobox" aria-expanded="false"></div></div>
<label for="state">State</label>
<select id="state" name="region" style="display: none"><option value="AL">Alabama<option value="NV">Nevada<option value="OR">Oregon</select>
<div class="box" id="plain">Alabama</div>
<input id=":r1:" name="_r_2_" placeholder="Nickname"><input id="mat-input-7">
</form><script>
age.onclick = () => {
  const list = popUp(age, age, [['Ten', 10], ['Twenty', 20], ['Never', 0]].map(([text, value]) => row(text, () => {
    if (value) { age.textContent = text; age.nextSibling.value = value }
    list.close();
  })));
};
flavour.parentNode.onclick = flavour.oninput = () => {
  const found = flavour.value ? ['Vanilla', 'Vanilla fudge'].filter((each) => each.includes(flavour.value)) : [];
  const list = popUp(flavour.parentNode, flavour, found.map((text) => row(text, () => {
    flavour.previousSibling.replaceWith(make('div', {}, text));
    flavour.value = '';
    list.close();
  })));
};
plain.onclick = () => {
  const list = popUp(plain, null, [...state.options].map(({ text, value }) => make('div', { onclick() {
    plain.textContent = text;
    say(state.value = value);
    list.close();
  } }, text)));
};
</script>`;

export const LISTS = `${KIT}<form>
<div><label for="colours">Colours</label><div class="box"><input id="colours" role="combobox" aria-expanded="false"></div></div>
<div><label for="days">Days</label><button type="button" class="box" id="days" aria-haspopup="listbox" aria-expanded="false">None</button></div>
<div class="box" role="combobox" id="city" aria-label="City" aria-controls="cities" aria-expanded="false" tabindex="0"></div>
<div><span id="thumb" style="display: block; width: 20px; height: 20px; background: red"><input type="range" class="tucked"
  aria-label="Volume" step="10" value="30" onchange="say(value)"></span></div>
<label>Note <input name="note"></label></form><script>
colours.parentNode.onclick = () => {
  const taken = [...document.querySelectorAll('.tag span')].map((each) => each.textContent);
  const list = popUp(colours.parentNode, colours, ['Red', 'Green, dark', 'Blue'].filter((each) => !taken.includes(each)).map((text) => row(text, () => {
    const remove = (event) => { event.stopPropagation(); event.target.parentNode.remove() };
    colours.before(make('div', { className: 'tag' }, make('span', {}, text), make('button', { type: 'button', onclick: remove }, '×')));
    list.close();
  })));
};
const chosen = new Set();
days.onclick = () => {
  popUp(days, days, ['Mon', 'Tue', 'Wed'].map((text) => row(text, ({ target }) => {
    target.ariaSelected = !chosen.delete(text) && Boolean(chosen.add(text));
    days.textContent = chosen.size + ' chosen';
  }, { ariaSelected: chosen.has(text) }))).ariaMultiSelectable = true;
};
city.onclick = () => {
  const rows = make('section', { style: 'height: 2000px; box-sizing: border-box' });
  const list = popUp(city, city, [rows], 'cities');
  list.style.cssText += ';height: 200px; overflow: hidden';
  const draw = () => {
    const first = Math.min(88, Math.floor(list.scrollTop / 20));
    rows.style.paddingTop = first * 20 + 'px';
    rows.replaceChildren(...Array.from({ length: 12 }, (_, at) => make('div', { onclick() {
      city.textContent = this.textContent;
      list.close();
    } }, 'City ' + (first + at + 1))));
  };
  draw();
  // As a list on a busy machine does, it draws late.
  let timer;
  list.onscroll = () => {
    clearTimeout(timer);
    timer = setTimeout(draw, 150);
  };
};
</script>`;

export const COMMITS = `${KIT}<form>
<input name="day" onfocus="popUp(this, null, [make('p', { style: 'height: 60px' }, 'A calendar')])" onblur="say('day=' + value)">
<label><input type="checkbox" name="agree">Agree</label>
<input name="phone" oninput="value = value.replace(/\\D/g, '').replace(/(\\d{3})(\\d+)/, '($1) $2')">
<input name="price" onblur="value = '$' + Number(value).toFixed(2)">
<input name="code" maxlength="3"><input name="digits" oninput="value = value.replace(/\\D/g, '')">
<input name="letters" oninput="value = value.replace(/\\W/g, '')"><input name="zip" onblur="value = Number(value)">
<input name="wiped" onblur="value = ''"><input name="late" onchange="setTimeout(() => (value = 'old'), 30)">
<input name="country" oninput="form.town.value = ''"><input name="town">
<input name="last" onchange="form.remove()"></form>`;

export const OVERLAID = `<form><div style="position: relative; width: 100px"><span>Red</span>
<select name="colour" style="position: absolute; inset: 0; opacity: 0"><option>Red<option>Blue</select></div>
<div><input type="hidden" name="token" value="t"><input placeholder="Search"></div>
<div style="width: 0; height: 0; overflow: hidden"><select name="size" tabindex="-1"><option>S<option selected>L</select></div>
<input role="combobox" readonly value="L"></form>`;

export const SEGMENTS = `<form><div role="group" aria-labelledby="born"><span id="born">Born</span>
${['month', 'day', 'year'].map((unit) => `<b role="spinbutton" tabindex="0" id="${unit}" aria-label="${unit}" aria-labelledby="${unit} born">--</b>`).join('')}
</div></form><script>
onkeydown = ({ target, key }) => {
  const first = target.id === 'year' ? 2020 : 1;
  target.textContent = target.ariaValueNow = target.ariaValueNow ? +target.ariaValueNow + (key === 'ArrowUp' ? 1 : -1) : first;
};
</script>`;

export const SLOTTED = `<form onsubmit="say('sent'); return false">
<x-group><template shadowrootmode="open"><fieldset role="radiogroup" aria-label="Size"><slot></slot></fieldset></template>
${['Small', 'Large'].map((size) => `<span role="radio" aria-checked="false" onclick="this.ariaChecked = true">${size}</span>`).join(' ')}</x-group>
<input aria-label="First"><input aria-label="Second">
<x-button onclick="say('clicked')"><template shadowrootmode="open"><button type="submit">Save</button></template></x-button></form>`;
