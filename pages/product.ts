export interface Product {
  name: string;
  description: string;
  price: number;
  category: string;
  releaseDate: string;
  colour: string;
  tags: string[];
  condition: 'New' | 'Refurbished' | 'Used';
  inStock: boolean;
}

/** For `this.resource(…)`. */
export const PRODUCTS_API = {
  search: { method: 'GET', url: '/api/products' },
  create: { method: 'POST', url: '/api/products' },
  remove: { method: 'DELETE', url: '/api/products/{id}' },
};
