import { Component } from 'selenaut';

export class Header extends Component {
  readonly userName = this.find('testid=user-name');
  readonly cartCount = this.find('testid=cart-count');
  readonly cartLink = this.find('role=link[name="Cart"]');
  readonly signOut = this.find('role=button[name="Sign out"]');
}
