import apps

storefront = apps.Website {
    name = "storefront"
    team = "web"
    domain = "dev.shop.example"
}
