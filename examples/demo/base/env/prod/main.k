import apps

storefront = apps.Website {
    name = "storefront"
    team = "web"
    domain = "shop.example"
    replicas = 40
    memoryMi = 1024
}
