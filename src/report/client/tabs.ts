/** Makes the buttons of a tab list show their panels, and chooses the first. */
export function setUpTabs(list: Element, onShown: (tab: HTMLElement) => void): void {
  const tabs = [...list.querySelectorAll<HTMLElement>('[role=tab]')];
  const choose = (chosen: HTMLElement) => {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      document.getElementById(tab.getAttribute('aria-controls')!)!.hidden = tab !== chosen;
    }
    onShown(chosen);
  };
  tabs.forEach((tab, at) => {
    tab.addEventListener('click', () => choose(tab));
    tab.addEventListener('keydown', (event) => {
      const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      event.stopPropagation();
      choose(tabs.at(to)!);
      tabs.at(to)!.focus();
    });
  });
  choose(tabs[0]!);
}
