[package]
name = "platform"
version = "1.4.2"
