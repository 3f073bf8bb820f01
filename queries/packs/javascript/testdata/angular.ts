import { inject } from '@angular/core';
import { DomSanitizer } from '@angular/platform-browser';
import { ActivatedRoute } from '@angular/router';

export class Page {
  private readonly route = inject(ActivatedRoute);

  constructor(private readonly sanitizer: DomSanitizer) {}

  show() {
    this.sanitizer.bypassSecurityTrustHtml(this.route.snapshot.queryParams.q); // want xss
    this.route.params.subscribe((params) => this.sanitizer.bypassSecurityTrustUrl(params.url)); // want xss
  }
}
