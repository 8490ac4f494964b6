# Installs the program with its man page, manual and examples, or packages them for Debian.

PREFIX ?= /usr/local
DEB_FOLDER ?= $(BUILD)
SHARE = $(DESTDIR)$(PREFIX)/share

.PHONY: install uninstall deb

install: $(BUILD)/ipd ## install under PREFIX (/usr/local), inside DESTDIR if given
	$(call SAY,install,$(DESTDIR)$(PREFIX))
	install -D -m 755 $< '$(DESTDIR)$(PREFIX)/bin/ipd'
	install -d '$(SHARE)/man/man1' '$(SHARE)/ipd' '$(SHARE)/doc/ipd'
	umask 022 && scripts/man-page.sh $< '$(PREFIX)' >'$(SHARE)/man/man1/ipd.1'
	umask 022 && cp -R --no-preserve=mode schema/. '$(SHARE)/ipd'
	umask 022 && cp -R --no-preserve=mode $(wildcard README.md) docs deploy '$(SHARE)/doc/ipd'
	rm -r '$(SHARE)/doc/ipd/deploy/debian' '$(SHARE)/doc/ipd/deploy/ipd.1.in'

uninstall: ## remove what install put there
	rm -rf '$(DESTDIR)$(PREFIX)/bin/ipd' '$(SHARE)/man/man1/ipd.1' '$(SHARE)/ipd' '$(SHARE)/doc/ipd'

NEEDS_deb := deb
deb: $(BUILD)/ipd ## build the Debian package, build/ipd_VERSION_ARCH.deb
	rm -rf $(DEB_FOLDER)/deb
	$(MAKE) install --old-file=$< PREFIX=/usr DESTDIR=$(DEB_FOLDER)/deb
	scripts/build-deb.sh $(DEB_FOLDER)/deb $(DEB_FOLDER)
