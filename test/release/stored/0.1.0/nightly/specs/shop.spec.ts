import { expect, test, TestCase } from 'selenaut';

let tries = 0;

export class Cart extends TestCase {
  @test({ tags: ['smoke'] })
  async testAdds() {
    await this.step('Add a kettle', () => this.log.info('Added'));
    this.attach('cart', { items: ['Kettle'] });
  }

  testTotal() {
    expect(process.env.TOTAL).to.equal('30');
  }

  @test({ skip: 'Not built yet' })
  testCoupon() {}
}

export class Order extends TestCase {
  testPays() {
    this.attach('receipt.txt', 'Paid: 30 €');
    expect(++tries).to.be.above(1);
  }

  testRefund() {
    throw new Error('No refund');
  }
}
