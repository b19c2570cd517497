addEventListener('input', ({ target }) => {
  const slider = target as HTMLInputElement;
  slider.closest<HTMLElement>('.comparison')?.style.setProperty('--split', `${slider.value}%`);
});

addEventListener('click', ({ target }) => (target as Element).closest('.zoom')?.classList.toggle('zoomed'));

addEventListener(
  'keydown',
  ({ key }) => key === 'Escape' && document.querySelector('.zoomed')?.classList.remove('zoomed'),
);
