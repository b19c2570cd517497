export const PLAIN = `<form onsubmit="say('sent'); return false">
<label>First Name * <input required></label> <label>Password <input type="password" name="password"></label>
<label>Notes <textarea name="notes"></textarea></label> <label>Count <input type="number" name="count" step="any"></label>
<label>Volume <input type="range" name="volume" max="10"></label> <input type="color" name="colour">
<input type="date" name="day"> <input type="time" name="time"> <input type="datetime-local" name="moment">
<input type="hidden" name="token" value="t"><input type="checkbox" name="agree" id="agree" style="display:none"><label for="agree">I agree</label>
<fieldset><legend>Tags</legend><label><input type="checkbox" name="tags[]" value="a">Eco</label><label><input type="checkbox" name="tags[]" value="b">Gift</label></fieldset>
<fieldset><legend>Shirt size</legend><label><input type="radio" name="size" value="s">Small</label><label><input type="radio" name="size" value="l">Large</label></fieldset>
<select name="country"><option value="">Choose…<option value="de">Germany<option value="fr">France</select>
<select name="days" multiple><option>Mon<option>Tue<option>Wed</select> <input type="file" name="photo">
<div contenteditable aria-label="Rich text" style="border: 1px solid"></div>
<fieldset><legend>Billing Address</legend><label>Street <input></label></fieldset>
<fieldset name="shipping"><label>Street <input></label><fieldset><legend>Contact</legend><label>Phone <input></label></fieldset></fieldset>
<input name="items[0][sku]"><input name="items[1][sku]"><input name="locked" disabled value="x"><input name="unseen" hidden>
<button type="button">Other</button><button>Save</button></form>`;

export const ARIA = `<div id="form"><style>[role] { border: 1px solid; min-height: 20px; width: 200px }</style>
<div role="switch" aria-checked="false" tabindex="0" onclick="this.ariaChecked = this.ariaChecked !== 'true'">Dark mode</div>
<div role="slider" aria-label="Heat" aria-valuenow="20" data-step="5" tabindex="0"></div>
<div role="spinbutton" aria-label="Guests" aria-valuenow="1" data-step="1" tabindex="0" aria-required="true"></div>
<div role="listbox" aria-label="Fruit"><div role="option">Apple</div><div role="option">Pear</div></div>
<div role="listbox" aria-label="Toppings" aria-multiselectable="true" data-needs-control><div role="option">Ham</div><div role="option">Egg</div><div role="option">Kale</div></div>
<div role="combobox" aria-label="Plan" aria-expanded="false" aria-controls="plans" tabindex="0" onclick="plans.hidden = false">Free</div>
<label>City <input role="combobox" aria-expanded="false" aria-controls="cities" oninput="this.ariaExpanded = true; setTimeout(() => (cities.hidden = false), 50)"></label>
<div role="listbox" id="plans" hidden><div role="option">Free</div><div role="option">Pro</div></div></div>
<div role="listbox" id="cities" hidden><div role="option">Paris</div><div role="option">Paris, Texas</div></div>
<script>
onkeydown = ({ target, key }) => { if (target.dataset.step) target.ariaValueNow = +target.ariaValueNow + target.dataset.step * ({ ArrowUp: 1, ArrowDown: -1 }[key] ?? 0) };
addEventListener('click', ({ target, ctrlKey }) => {
  if (target.role !== 'option') return;
  const list = target.parentElement, box = document.querySelector('[aria-controls="' + list.id + '"]');
  if (box) return box[box.matches('input') ? 'value' : 'textContent'] = target.textContent, box.ariaExpanded = false, list.hidden = true, say(target.textContent);
  if (ctrlKey) target.ariaSelected = target.ariaSelected !== 'true';
  else for (const option of list.children) option.ariaSelected = option === target;
});
</script>`;
