import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Favorites, Lists } from '#libs/projects';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type ActionReply, type PageReply, redirect } from '../../ui/reply.js';
import { arranged, arrangementOf } from './arrangement.js';
import { favoritesPage } from './lists.view.js';

const PATH = '/favorites';

@Controller(PATH)
export class FavoritesController {
  constructor(
    private readonly lists: Lists,
    private readonly favorites: Favorites,
  ) {}

  @Get()
  async show(@Caller() actor: Actor): Promise<PageReply> {
    return favoritesPage(actor, await this.favorites.open(actor), await this.lists.all(actor));
  }

  @Post('add')
  async add(@Caller() actor: Actor, @Posted() { entry }: Fields): Promise<ActionReply> {
    if (!entry) return redirect(PATH);
    await this.favorites.add(actor, entry);
    return redirect(PATH, `${entry} is a favourite.`);
  }

  @Post('remove')
  async remove(@Caller() actor: Actor, @Posted() { entry = '' }: Fields): Promise<ActionReply> {
    await this.favorites.remove(actor, entry);
    return redirect(PATH, `${entry} is no longer a favourite.`);
  }

  @Post('arrange')
  async arrange(@Caller() actor: Actor, @Posted() fields: Fields): Promise<ActionReply> {
    const how = arrangementOf(fields);
    return arranged(PATH, how, await this.favorites.arrange(actor, fields.revision ?? '', how));
  }
}
