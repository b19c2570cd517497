// Controlled inputs: React puts back any value that it has not been told of.
import { useState } from 'react';
import { createRoot } from 'react-dom/client';

const CITIES = { France: ['Paris', 'Lyon'], Japan: ['Osaka'] };

function Profile() {
  const [state, setState] = useState({
    name: 'Ada',
    bio: '',
    age: '',
    volume: '5',
    colour: '#000000',
    born: '',
    news: false,
    pets: [],
    size: 'S',
    country: 'France',
    city: 'Paris',
    days: [],
  });
  const [problem, setProblem] = useState();
  const set = (changes) => setState((old) => ({ ...old, ...changes }));
  const bound = (key) => ({ value: state[key], onChange: ({ target }) => set({ [key]: target.value }) });
  const submit = (event) => {
    event.preventDefault();
    setTimeout(() => setProblem(state.name === 'Taken' ? 'That name is taken.' : undefined), 100);
  };
  const options = (list) => list.map((each) => <option key={each}>{each}</option>);
  return (
    <form onSubmit={submit}>
      <label>
        Name <input {...bound('name')} aria-invalid={Boolean(problem)} aria-errormessage="problem" />
      </label>
      <p id="problem">{problem}</p>
      <label>
        Bio <textarea {...bound('bio')} />
      </label>
      <label>
        Age <input type="number" {...bound('age')} />
      </label>
      <label>
        Volume <input type="range" max="10" {...bound('volume')} />
      </label>
      <label>
        Colour <input type="color" {...bound('colour')} />
      </label>
      <label>
        Born <input type="date" {...bound('born')} />
      </label>
      <label>
        News <input type="checkbox" checked={state.news} onChange={({ target }) => set({ news: target.checked })} />
      </label>
      {['Cat', 'Dog'].map((pet) => (
        <label key={pet}>
          <input
            type="checkbox"
            name="pets"
            checked={state.pets.includes(pet)}
            onChange={({ target }) =>
              set({ pets: target.checked ? [...state.pets, pet].sort() : state.pets.filter((each) => each !== pet) })
            }
          />
          {pet}
        </label>
      ))}
      {['S', 'L'].map((size) => (
        <label key={size}>
          <input type="radio" name="size" checked={state.size === size} onChange={() => set({ size })} />
          {size}
        </label>
      ))}
      <label>
        Country{' '}
        <select
          value={state.country}
          onChange={({ target }) => set({ country: target.value, city: CITIES[target.value][0] })}
        >
          {options(Object.keys(CITIES))}
        </select>
      </label>
      <label>
        City{' '}
        <select key={state.country} {...bound('city')}>
          {options(CITIES[state.country])}
        </select>
      </label>
      <label>
        Days{' '}
        <select
          multiple
          value={state.days}
          onChange={({ target }) => set({ days: [...target.selectedOptions].map(({ value }) => value) })}
        >
          {options(['Mon', 'Tue', 'Wed'])}
        </select>
      </label>
      <button>Save</button>
      <pre>{JSON.stringify(state)}</pre>
    </form>
  );
}

createRoot(document.querySelector('main')).render(<Profile />);
