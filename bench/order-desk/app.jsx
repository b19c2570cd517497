// A small order desk on a real component library, for timing tests the way users' applications do.
import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import {
  Alert,
  AppBar,
  Button,
  CssBaseline,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  MenuItem,
  Paper,
  Stack,
  TextField,
  Toolbar,
  Typography,
} from '@mui/material';
import { DataGrid } from '@mui/x-data-grid';

const api = async (path) => (await fetch(`/api/${path}`)).json();
const columns = ['id', 'customer', 'status', 'total'].map((field) => ({ field, width: 180 }));

function SignIn({ done }) {
  const [user, setUser] = useState('');
  const submit = async (event) => {
    event.preventDefault();
    await api('session');
    document.cookie = 's=1';
    localStorage.user = user;
    done(user);
  };
  return (
    <Paper component="form" onSubmit={submit} sx={{ m: 4, p: 4, width: 360 }}>
      <Stack spacing={2}>
        <TextField id="user" label="User" value={user} onChange={(event) => setUser(event.target.value)} />
        <TextField id="password" label="Password" type="password" />
        <Button id="go" type="submit" variant="contained">
          Sign in
        </Button>
      </Stack>
    </Paper>
  );
}

function Orders({ user }) {
  const [rows, setRows] = useState([]);
  const [draft, setDraft] = useState();
  const [note, setNote] = useState('');
  useEffect(() => void api('orders').then(setRows), []);
  const save = async () => {
    await api('save');
    setRows([{ id: rows.length + 1, total: 0, ...draft }, ...rows]);
    setNote(`Saved ${draft.customer} as ${draft.status}`);
    setDraft(undefined);
  };
  const edit = (key) => (event) => setDraft({ ...draft, [key]: event.target.value });
  return (
    <>
      <AppBar position="static">
        <Toolbar>
          <Typography id="hello">Hello {user}</Typography>
        </Toolbar>
      </AppBar>
      <Button id="new" onClick={() => setDraft({ customer: '', status: 'Open' })}>
        New order
      </Button>
      {note && <Alert id="note">{note}</Alert>}
      <div style={{ height: 480 }}>
        <DataGrid rows={rows} columns={columns} />
      </div>
      <Dialog open={Boolean(draft)}>
        <DialogTitle>New order</DialogTitle>
        <DialogContent>
          <TextField id="customer" label="Customer" value={draft?.customer ?? ''} onChange={edit('customer')} />
          <TextField id="status" select label="Status" value={draft?.status ?? 'Open'} onChange={edit('status')}>
            {['Open', 'Paid', 'Sent'].map((status) => (
              <MenuItem key={status} value={status}>
                {status}
              </MenuItem>
            ))}
          </TextField>
        </DialogContent>
        <DialogActions>
          <Button id="save" onClick={save}>
            Save
          </Button>
        </DialogActions>
      </Dialog>
    </>
  );
}

function App() {
  const [user, setUser] = useState(localStorage.user);
  return (
    <>
      <CssBaseline />
      {user ? <Orders user={user} /> : <SignIn done={setUser} />}
    </>
  );
}
createRoot(document.getElementById('root')).render(<App />);
