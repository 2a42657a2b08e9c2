import { Controller, Get, Post } from '@nestjs/common';
import { Credentials, Guests, Profiles, type Visit } from '#libs/accounts';
import { type Fields, Posted } from '../../http/form.js';
import { Visitor } from '../../http/route-kinds.js';
import { Site } from '../../site.js';
import { type Notice, type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { userPage } from './user.view.js';

const done = (notice?: Notice | string): RedirectReply => redirect('/user', notice);

/** Always the person's own account, whichever they are working in. */
@Controller('user')
export class UserController {
  constructor(
    private readonly site: Site,
    private readonly profiles: Profiles,
    private readonly guests: Guests,
    private readonly credentials: Credentials,
  ) {}

  @Get()
  async show(@Visitor() visit: Visit): Promise<PageReply> {
    const { uid } = visit.person;
    return userPage({
      visit,
      proposedEmail: await this.profiles.proposedEmail(uid),
      hosts: await this.guests.hostsOf(uid),
      credentials: await this.credentials.list(uid),
      maxEmails: this.profiles.maxEmails,
      maxGuests: this.guests.maxGuests,
      siteUrl: this.site.url,
    });
  }

  @Post('profile')
  async saveProfile(
    @Visitor() { person }: Visit,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    await this.profiles.update(person.uid, fields);
    return done('Your profile is saved.');
  }

  @Post('add-email')
  async addEmail(
    @Visitor() { person }: Visit,
    @Posted() { email = '' }: Fields,
  ): Promise<RedirectReply> {
    const proposed = await this.profiles.proposeEmail(person, email);
    // The page says that the mail is delayed, for as long as it is.
    if ((await this.profiles.proposedEmail(person.uid))?.mail !== 'sent') return done();
    const where = this.site.settings.EPM_SMTP_URL
      ? 'is on its way'
      : 'is in the console where EPM runs';
    return done(`A confirmation number for ${proposed} ${where}.`);
  }

  @Post('confirm-email')
  async confirmEmail(
    @Visitor() { person }: Visit,
    @Posted() { number = '' }: Fields,
  ): Promise<RedirectReply> {
    return done(`${await this.profiles.confirmEmail(person.uid, number)} is confirmed.`);
  }

  @Post('withdraw-email')
  async withdrawEmail(@Visitor() { person }: Visit): Promise<RedirectReply> {
    await this.profiles.withdrawEmail(person.uid);
    return done();
  }

  @Post('remove-email')
  async removeEmail(
    @Visitor() visit: Visit,
    @Posted() { email = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.profiles.removeEmail(visit, email);
    return done('The address is removed.');
  }

  @Post('add-guest')
  async addGuest(
    @Visitor() { person }: Visit,
    @Posted() { guest = '' }: Fields,
  ): Promise<RedirectReply> {
    return done(
      `${await this.guests.add(person.uid, guest)} can now visit you from their Account page.`,
    );
  }

  @Post('remove-guest')
  async removeGuest(
    @Visitor() { person }: Visit,
    @Posted() { guest = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.guests.remove(person.uid, guest);
    return done(`${guest} is no longer your guest.`);
  }

  @Post('remove-browser')
  async removeBrowser(
    @Visitor() { person }: Visit,
    @Posted() { id = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.credentials.removeBrowser(person.uid, id);
    return done('The browser is signed out.');
  }

  @Post('remove-ip')
  async removeIpAddress(
    @Visitor() { person }: Visit,
    @Posted() { ip = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.credentials.removeIpAddress(person.uid, ip);
    return done('The IP address is removed.');
  }

  @Post('add-token')
  async addToken(
    @Visitor() { person }: Visit,
    @Posted() { label = '' }: Fields,
  ): Promise<RedirectReply> {
    const code = await this.credentials.addToken(person.uid, label);
    return done({ tone: 'success', text: 'Copy your new token now. It is not shown again.', code });
  }

  @Post('remove-token')
  async removeToken(
    @Visitor() { person }: Visit,
    @Posted() { hash = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.credentials.removeToken(person.uid, hash);
    return done('The token no longer works.');
  }
}
